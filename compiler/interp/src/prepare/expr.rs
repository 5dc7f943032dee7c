//! Translates expressions.

use brolga_runtime::Value;
use brolga_source::Span;
use brolga_tree::{Expr, ExprKind, LocalId};

use super::assembly::JumpLabel;
use super::procedure::LocalHome;
use super::{Translator, ValueDestination};
use crate::bytecode::{Instruction, LiveSet, Register, Test, Unary};
use crate::objects::CodePlace;

impl Translator<'_> {
    pub(super) fn expr(&mut self, expr: &Expr, destination: ValueDestination) {
        let free = self.scope.assembly.free;
        match &expr.kind {
            ExprKind::Constant(_) | ExprKind::Local(_) | ExprKind::Lambda(_)
                if destination == ValueDestination::Nowhere => {}
            ExprKind::Constant(id) => {
                let value = self.constant(*id);
                self.deliver_constant(value, destination);
            }
            ExprKind::Local(local) => self.local(*local, destination),
            ExprKind::Global(id) => {
                let cell = self.cell(*id);
                self.produce(expr.span, destination, |to| Instruction::Global { to, cell });
            }
            ExprKind::SetLocal(local, value) => {
                let from = self.operand(value);
                let home = self.home(*local);
                let pair = self.in_register(home);
                self.emit(Instruction::SetCar { pair, from });
                self.deliver_constant(Value::UNSPECIFIED, destination);
            }
            ExprKind::SetGlobal(id, value) => {
                let from = self.operand(value);
                let cell = self.cell(*id);
                self.scope.assembly.emit_at(expr.span, Instruction::SetGlobal { from, cell });
                self.deliver_constant(Value::UNSPECIFIED, destination);
            }
            ExprKind::If(parts) => self.conditional(parts, destination),
            ExprKind::Sequence(_) | ExprKind::Let(..) | ExprKind::Fix(..) => {
                let last = self.lead_up_to_value(expr);
                self.expr(last, destination);
            }
            ExprKind::Lambda(lambda) => {
                let to = self.register_for(destination);
                self.lambda(lambda, to);
                self.deliver(to, destination);
            }
            ExprKind::Call(operator, operands) => {
                self.call(expr.span, destination, operands, |this, to| {
                    this.expr(operator, ValueDestination::Register(to));
                });
            }
            ExprKind::Primitive(primitive, operands) => {
                self.primitive(expr.span, *primitive, operands, destination);
            }
        }
        self.scope.assembly.free = free;
    }

    /// Translates the commands and bindings at the start of an expression, and gives the rest.
    fn lead_up_to_value<'tree>(&mut self, mut expr: &'tree Expr) -> &'tree Expr {
        loop {
            expr = match &expr.kind {
                ExprKind::Sequence(exprs) => {
                    let (last, commands) = exprs.split_last().expect("sequences are never empty");
                    for command in commands {
                        self.expr(command, ValueDestination::Nowhere);
                    }
                    last
                }
                ExprKind::Let(bindings, body) => {
                    for (local, value) in bindings {
                        self.binding(*local, value);
                    }
                    body
                }
                ExprKind::Fix(bindings, body) => {
                    self.fix(bindings);
                    body
                }
                _ => return expr,
            }
        }
    }

    fn binding(&mut self, local: Option<LocalId>, value: &Expr) {
        let Some(local) = local else { return self.expr(value, ValueDestination::Nowhere) };
        // Registers never change, so a local may share one with another.
        let register = if self.unit.tables[local].assigned {
            self.in_new_register(value)
        } else {
            self.operand(value)
        };
        self.bind(local, register);
    }

    fn local(&mut self, local: LocalId, destination: ValueDestination) {
        let home = self.home(local);
        if self.unit.tables[local].assigned {
            let a = self.in_register(home);
            self.produce(Span::NONE, destination, |to| Instruction::Car(Unary { to, a }));
        } else if let ValueDestination::Register(to) = destination {
            self.load(home, to);
        } else {
            let from = self.in_register(home);
            self.deliver(from, destination);
        }
    }

    /// A register that holds the expression's value, and that must not be written to.
    pub(super) fn operand(&mut self, expr: &Expr) -> Register {
        match expr.kind {
            ExprKind::Local(local) if !self.unit.tables[local].assigned => {
                let home = self.home(local);
                self.in_register(home)
            }
            _ => self.in_new_register(expr),
        }
    }

    pub(super) fn in_new_register(&mut self, expr: &Expr) -> Register {
        let register = self.take_register();
        self.expr(expr, ValueDestination::Register(register));
        register
    }

    fn conditional(&mut self, [test, yes, no]: &[Expr; 3], destination: ValueDestination) {
        let (mut otherwise, mut end) = (JumpLabel::default(), JumpLabel::default());
        self.branch(test, false, &mut otherwise);
        self.expr(yes, destination);
        let does_nothing =
            destination == ValueDestination::Nowhere && matches!(no.kind, ExprKind::Constant(_));
        if destination != ValueDestination::Return && !does_nothing {
            self.jump(&mut end);
        }
        self.scope.assembly.place(otherwise);
        self.expr(no, destination);
        self.scope.assembly.place(end);
    }

    fn jump(&mut self, label: &mut JumpLabel) {
        self.scope.assembly.emit_jump(Span::NONE, Instruction::Jump { skip: 0 }, label);
    }

    /// Jumps to the label if the truth of the expression is `when`, and otherwise goes on.
    pub(super) fn branch(&mut self, expr: &Expr, when: bool, label: &mut JumpLabel) {
        let free = self.scope.assembly.free;
        let expr = self.lead_up_to_value(expr);
        match &expr.kind {
            ExprKind::Constant(_) => {
                if self.known_truth(expr) == Some(when) {
                    self.jump(label);
                }
            }
            ExprKind::If(parts) => self.branch_on_conditional(parts, when, label),
            ExprKind::Primitive(primitive, operands)
                if self.branch_on_primitive(expr.span, *primitive, operands, when, label) => {}
            _ => {
                let a = self.operand(expr);
                let jump = Instruction::IfTrue(when, Test { a, b: a, skip: 0 });
                self.scope.assembly.emit_jump(Span::NONE, jump, label);
            }
        }
        self.scope.assembly.free = free;
    }

    /// `and` and `or` have an arm whose truth is known, to which the test need not jump.
    fn branch_on_conditional(
        &mut self,
        [test, yes, no]: &[Expr; 3],
        when: bool,
        label: &mut JumpLabel,
    ) {
        let repeats_test =
            matches!((&test.kind, &yes.kind), (ExprKind::Local(a), ExprKind::Local(b)) if a == b);
        let yes_truth = if repeats_test { Some(true) } else { self.known_truth(yes) };
        let mut end = JumpLabel::default();
        let shortcut = match (yes_truth, self.known_truth(no)) {
            (_, Some(truth)) => Some((false, truth, yes)),
            (Some(truth), None) => Some((true, truth, no)),
            (None, None) => None,
        };
        if let Some((test_result, truth, other_arm)) = shortcut {
            self.branch(test, test_result, if truth == when { label } else { &mut end });
            self.branch(other_arm, when, label);
        } else {
            let mut otherwise = JumpLabel::default();
            self.branch(test, false, &mut otherwise);
            self.branch(yes, when, label);
            self.jump(&mut end);
            self.scope.assembly.place(otherwise);
            self.branch(no, when, label);
        }
        self.scope.assembly.place(end);
    }

    fn known_truth(&mut self, expr: &Expr) -> Option<bool> {
        self.literal(expr).map(Value::is_true)
    }

    pub(super) fn literal(&mut self, expr: &Expr) -> Option<Value> {
        let ExprKind::Constant(id) = expr.kind else { return None };
        Some(self.constant(id))
    }

    /// `operator` puts the procedure in a register.
    pub(super) fn call(
        &mut self,
        span: Span,
        destination: ValueDestination,
        operands: &[Expr],
        operator: impl FnOnce(&mut Self, Register),
    ) {
        let mut base = None;
        if destination != ValueDestination::Return {
            base = Some(self.topmost(destination));
            self.take_register();
        }
        let procedure = self.take_register();
        operator(self, procedure);
        for operand in operands {
            self.in_new_register(operand);
        }
        let count = operands.len() as u32;
        if let Some(base) = base {
            self.emit(Instruction::Call { base, count });
            self.scope.assembly.emit_at(span, Instruction::Live(LiveSet::default()));
            self.deliver(base, destination);
        } else {
            let origin = self.origin(span);
            self.emit(Instruction::TailCall { procedure, count });
            self.emit(Instruction::Operand(origin));
        }
    }

    /// What a tail call leaves behind, so that an error in a standard procedure can be traced to
    /// the user's call though its frame is gone.
    fn origin(&mut self, span: Span) -> Value {
        if !self.unit.sources.is_user(span) {
            return Value::FALSE;
        }
        CodePlace::new(self.scope.assembly.name.into(), span).add_to_origin(self.rt, Value::FALSE)
    }

    pub(super) fn deliver_constant(&mut self, value: Value, destination: ValueDestination) {
        if destination != ValueDestination::Nowhere {
            let to = self.register_for(destination);
            self.load(LocalHome::Constant(value), to);
            self.deliver(to, destination);
        }
    }
}
