//! Makes random programs from `grammar.txt`.

use std::collections::HashMap;
use std::fmt;
use std::sync::LazyLock;

/// A letter of the grammar.
type Kind = char;

/// Program text, in which each expression remembers a simple one that could stand in its place.
#[derive(Clone, Debug)]
pub enum Node {
    Text(String),
    Expression { parts: Vec<Node>, simplest: String },
}

impl fmt::Display for Node {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Node::Text(text) => f.write_str(text),
            Node::Expression { parts, .. } => parts.iter().try_for_each(|part| part.fmt(f)),
        }
    }
}

/// Top-level forms. Their names include the seed, so several programs can share a file.
pub fn program(seed: u64) -> Vec<Node> {
    let mut generator = Generator { state: seed, seed, names: 0, scope: Vec::new(), work: 0 };
    let mut forms = Vec::new();
    let mut form =
        |generator: &mut Generator, template: &str, defines: Option<(Kind, bool)>, depth| {
            generator.work = 0;
            let mut names = HashMap::new();
            forms.push(generator.expand(template, 'N', Budget { depth, repeats: 1 }, &mut names));
            if let Some((kind, is_assignable)) = defines {
                let (name, cost) = (names[&'g'].clone(), generator.work);
                generator.scope.push(Variable { name, kind, is_assignable, cost });
            }
        };
    form(&mut generator, "(define %g {0 5 1.5})\n", Some(('N', true)), 0);
    form(&mut generator, "(define %g (vector 1 {2 2.5} 3 4))\n", Some(('V', false)), 0);
    for _ in 0..=generator.below(3) {
        form(&mut generator, "(define (%g %a %b) <N a:N b:N>)\n", Some(('D', false)), 4);
        form(&mut generator, "(try (lambda () ($D <N> <N>)))\n", None, 1);
        form(&mut generator, "(try (lambda () <N>))\n", None, 4);
    }
    forms
}

struct Production {
    kind: Kind,
    weight: usize,
    template: &'static str,
}

static GRAMMAR: LazyLock<Vec<Production>> = LazyLock::new(|| {
    let lines =
        include_str!("grammar.txt").lines().filter(|it| !it.is_empty() && !it.starts_with('#'));
    let parse = |line: &'static str| {
        let (weight, template) = line[2..].split_once(' ').unwrap();
        Production { kind: line.chars().next().unwrap(), weight: weight.parse().unwrap(), template }
    };
    lines.map(parse).collect()
});

const COMPOUND_KINDS: &str = "NIFBLS";
/// Roughly how many steps one top-level form may take.
const MAX_WORK: usize = 20_000;
/// One operand in so many is of the wrong kind, so that checks fail.
const MISTAKE_RATE: usize = 120;

struct Variable {
    name: String,
    kind: Kind,
    is_assignable: bool,
    /// The steps that calling it takes.
    cost: usize,
}

#[derive(Clone, Copy)]
struct Budget {
    depth: usize,
    /// How many times the expression may run.
    repeats: usize,
}

struct Generator {
    state: u64,
    seed: u64,
    names: usize,
    scope: Vec<Variable>,
    work: usize,
}

impl Generator {
    /// SplitMix64, so that a seed means the same program with every version of every crate.
    fn below(&mut self, bound: usize) -> usize {
        self.state = self.state.wrapping_add(0x9e37_79b9_7f4a_7c15);
        let mixed = (self.state ^ self.state >> 30).wrapping_mul(0xbf58_476d_1ce4_e5b9);
        let mixed = (mixed ^ mixed >> 27).wrapping_mul(0x94d0_49bb_1331_11eb);
        ((mixed ^ mixed >> 31) % bound as u64) as usize
    }

    fn expression(&mut self, mut kind: Kind, budget: Budget) -> Node {
        if "NILVR".contains(kind) && self.below(MISTAKE_RATE) == 0 {
            kind = ['B', 'C', 'F'][self.below(3)];
        }
        self.work += budget.repeats;
        let may_nest = budget.depth > 0 && self.work < MAX_WORK;
        let fits = |production: &&Production| {
            (production.kind == kind || (production.kind == '*' && COMPOUND_KINDS.contains(kind)))
                && (may_nest || !has_hole(production.template))
                && production
                    .template
                    .split('$')
                    .skip(1)
                    .all(|rest| self.candidates(rest, budget).next().is_some())
        };
        let choices: Vec<&Production> =
            GRAMMAR.iter().filter(fits).flat_map(|it| std::iter::repeat_n(it, it.weight)).collect();
        let template = choices[self.below(choices.len())].template;
        let inner = Budget { depth: budget.depth.saturating_sub(1), ..budget };
        let chosen = self.expand(template, kind, inner, &mut HashMap::new());
        let leaf = GRAMMAR.iter().find(|it| it.kind == kind).unwrap().template;
        Node::Expression {
            parts: vec![chosen],
            simplest: self.expand(leaf, kind, inner, &mut HashMap::new()).to_string(),
        }
    }

    /// The variables that fit the text after a `$`.
    fn candidates(&self, wanted: &str, budget: Budget) -> impl Iterator<Item = &Variable> {
        let (kind, must_assign) = (wanted.chars().next(), wanted[1..].starts_with('!'));
        let is_affordable =
            move |it: &Variable| it.kind != 'D' || it.cost * budget.repeats <= MAX_WORK * 2;
        self.scope.iter().filter(move |it| {
            Some(it.kind) == kind && (it.is_assignable || !must_assign) && is_affordable(it)
        })
    }

    fn expand(
        &mut self,
        template: &str,
        own_kind: Kind,
        budget: Budget,
        names: &mut HashMap<char, String>,
    ) -> Node {
        let mut parts = Vec::new();
        let mut rest = template;
        while let Some(first) = rest.chars().next() {
            let after = &rest[first.len_utf8()..];
            let (part, remaining) = match first {
                '%' => (Node::Text(self.name(after.chars().next().unwrap(), names)), &after[1..]),
                '$' => {
                    let count = self.candidates(after, budget).count();
                    // Recent variables are likelier, so that values flow a long way.
                    let choice = self.below(count).max(self.below(count));
                    let variable = self.candidates(after, budget).nth(choice).unwrap();
                    let (name, cost) = (variable.name.clone(), variable.cost);
                    self.work += cost * budget.repeats;
                    (Node::Text(name), after[1..].trim_start_matches('!'))
                }
                '{' => {
                    let (inside, remaining) = after.split_once('}').unwrap();
                    let words: Vec<&str> = inside.split(' ').collect();
                    let word = words[self.below(words.len())];
                    (self.expand(word, own_kind, budget, names), remaining)
                }
                '<' if after.starts_with(|it: char| it.is_ascii_uppercase()) => {
                    let (inside, remaining) = after.split_once('>').unwrap();
                    (self.hole(inside, own_kind, budget, names), remaining)
                }
                _ => (Node::Text(first.to_string()), after),
            };
            match (parts.last_mut(), part) {
                (Some(Node::Text(text)), Node::Text(more)) => text.push_str(&more),
                (_, part) => parts.push(part),
            }
            rest = remaining;
        }
        match <[Node; 1]>::try_from(parts) {
            Ok([only]) => only,
            Err(parts) => Node::Expression { parts, simplest: String::new() },
        }
    }

    fn hole(
        &mut self,
        inside: &str,
        own_kind: Kind,
        mut budget: Budget,
        names: &mut HashMap<char, String>,
    ) -> Node {
        let outer_scope = self.scope.len();
        for word in inside.split(' ').skip(1) {
            match word.chars().collect::<Vec<_>>()[..] {
                ['*', _] => budget.repeats *= word[1..].parse::<usize>().unwrap(),
                [letter, ':', kind, ..] => {
                    let name = self.name(letter, names);
                    self.scope.push(Variable {
                        name,
                        kind,
                        is_assignable: word.ends_with('!'),
                        cost: 0,
                    });
                }
                _ => panic!("the grammar has a bad hole: <{inside}>"),
            }
        }
        let kind = inside.chars().next().filter(|&it| it != 'T').unwrap_or(own_kind);
        let node = self.expression(kind, budget);
        self.scope.truncate(outer_scope);
        node
    }

    fn name(&mut self, letter: char, names: &mut HashMap<char, String>) -> String {
        let fresh = || {
            self.names += 1;
            format!("{letter}{}-{}", self.seed, self.names)
        };
        names.entry(letter).or_insert_with(fresh).clone()
    }
}

fn has_hole(template: &str) -> bool {
    template.split('<').skip(1).any(|rest| rest.starts_with(|it: char| it.is_ascii_uppercase()))
}
