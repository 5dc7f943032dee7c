//! Fills in the templates of `syntax`. A part with a pattern variable in it becomes real pairs and
//! vectors, which the transformer can take apart with `car` and `map`.

use brolga_front::host::Wrapped;
use brolga_front::macros::template::{Template, TemplateElement};
use brolga_front::syntax::scope::Scope;
use brolga_runtime::fault::FaultKind;
use brolga_runtime::value::Pair;
use brolga_runtime::{Fault, Outcome, Value};

use crate::eval::Evaluator;

pub struct Filler<'a> {
    pub evaluator: &'a Evaluator,
    /// Where the template was written.
    pub scope: &'a Scope,
    /// What each occurrence stands for in this turn of the ellipses around it.
    pub current: Vec<Value>,
}

impl Filler<'_> {
    pub fn fill(&mut self, template: &Template) -> Outcome {
        match template {
            Template::Variable(occurrence) => Ok(self.current[*occurrence]),
            Template::Fixed(syntax) => Ok(self.evaluator.plain_atom(syntax).unwrap_or_else(|| {
                self.evaluator.wrap(Wrapped {
                    syntax: syntax.clone(),
                    scope: self.scope.clone(),
                    is_input: false,
                })
            })),
            Template::List(elements, tail) => {
                let items = self.elements(elements)?;
                let tail = tail.as_ref().map_or(Ok(Value::NULL), |tail| self.fill(tail))?;
                Ok(self.evaluator.rt(|rt| rt.list_onto(items, tail)))
            }
            Template::Vector(elements) => {
                let items = self.elements(elements)?;
                Ok(self.evaluator.rt(|rt| rt.vector(items.len(), items)).into())
            }
        }
    }

    fn elements(&mut self, elements: &[TemplateElement]) -> Outcome<Vec<Value>> {
        let mut items = Vec::with_capacity(elements.len());
        for element in elements {
            let TemplateElement::Repeated(template, repeats) = element else {
                unreachable!("only `syntax-rules` echoes its input")
            };
            self.repeat(template, repeats, &mut items)?;
        }
        Ok(items)
    }

    fn repeat(
        &mut self,
        template: &Template,
        repeats: &[Vec<usize>],
        items: &mut Vec<Value>,
    ) -> Outcome<()> {
        let Some((occurrences, inner)) = repeats.split_first() else {
            items.push(self.fill(template)?);
            return Ok(());
        };
        let wholes: Vec<Value> = occurrences.iter().map(|&it| self.current[it]).collect();
        let mut rests = wholes.clone();
        while rests.iter().any(|&rest| rest != Value::NULL) {
            for (&occurrence, rest) in occurrences.iter().zip(&mut rests) {
                let Some(pair) = rest.view::<Pair>() else {
                    let message = "this template repeats lists of different lengths together";
                    return Err(Fault::new(message, &[])
                        .of_kind(FaultKind::Syntax)
                        .blame("syntax"));
                };
                (self.current[occurrence], *rest) = (pair.car(), pair.cdr());
            }
            self.repeat(template, inner, items)?;
        }
        for (&occurrence, whole) in occurrences.iter().zip(wholes) {
            self.current[occurrence] = whole;
        }
        Ok(())
    }
}
