//! The schedule as users name it. A pass may run several times, and each run is a turn.

use std::fmt;

use brolga_middle::Pass;

use crate::failure::{Result, Status};
use crate::output;

/// A pass, or with a number one of its turns, written `inline` or `inline:2`.
#[derive(Clone, Copy, Debug)]
pub struct Turn {
    pub pass: &'static str,
    pub number: Option<usize>,
}

impl Turn {
    /// The turn of an entry of the schedule.
    pub fn of(entry: &Pass) -> Turn {
        let turns: Vec<&Pass> = turns_of(entry.name).collect();
        let number = turns.iter().position(|&it| std::ptr::eq(it, entry)).map(|index| index + 1);
        Turn { pass: entry.name, number: if turns.len() > 1 { number } else { None } }
    }

    pub fn includes(self, entry: &Pass) -> bool {
        self.pass == entry.name
            && self.number.is_none_or(|number| Turn::of(entry).number.unwrap_or(1) == number)
    }

    pub fn parse(text: &str) -> std::result::Result<Turn, String> {
        let (name, number) =
            text.split_once(':').map_or((text, None), |(name, number)| (name, Some(number)));
        let pass =
            turns_of(name).next().ok_or("there is no such pass; `brolga passes` lists them")?.name;
        let count = turns_of(name).count();
        let valid = |number: &str| number.parse().ok().filter(|it| (1..=count).contains(it));
        let number =
            number.map(|it| valid(it).ok_or(format!("the turns of `{pass}` go from 1 to {count}")));
        Ok(Turn { pass, number: number.transpose()? })
    }
}

impl fmt::Display for Turn {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(&self.number.map_or(self.pass.to_owned(), |number| format!("{}:{number}", self.pass)))
    }
}

fn turns_of(name: &str) -> impl Iterator<Item = &'static Pass> {
    brolga_middle::passes().iter().filter(move |pass| pass.name == name)
}

/// `brolga passes`.
pub fn passes() -> Result<Status> {
    let row = |pass: &Pass| {
        let turn = Turn::of(pass);
        let summary = if turn.number.is_none_or(|it| it == 1) { pass.summary } else { "" };
        let always = if pass.optional { "" } else { " (always runs)" };
        format!("{turn:18} {summary}{always}").trim_end().to_owned() + "\n"
    };
    output::print(&brolga_middle::passes().iter().map(row).collect::<String>())?;
    Ok(Status::SUCCESS)
}
