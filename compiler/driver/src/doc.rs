//! `brolga doc`: describes a name or a library, for the command line and the REPL alike.

use anstyle::Style;
use brolga_doc::{Entry, Index, Kind, Library};
use clap::Args;

use crate::failure::{Failure, Result, Status};
use crate::inspect::colour;
use crate::output;

const EXAMPLES: &str = "\
Examples:
  brolga doc string-pad             Describe a procedure or a macro
  brolga doc 'list->string'         Quote a name that means something to the shell
  brolga doc srfi 1                 List what a library exports
  brolga doc                        List the libraries";

const WIDTH: usize = 80;
const INDENT: &str = "    ";
const MAX_SUGGESTIONS: usize = 8;

#[derive(Debug, Args)]
#[command(after_help = EXAMPLES)]
pub struct DocArgs {
    /// A built-in name, or a library's name with or without its parentheses
    #[arg(value_name = "NAME", allow_hyphen_values = true)]
    words: Vec<String>,
}

pub fn doc(args: &DocArgs) -> Result<Status> {
    output::print(&look_up(&mut Index::new(), args.words.join(" ").trim())?)?;
    Ok(Status::SUCCESS)
}

/// What is known of a name or a library. With no name, the list of libraries.
pub fn look_up(index: &mut Index, name: &str) -> Result<String> {
    if name.is_empty() {
        return Ok(contents(&index.libraries()));
    }
    let mut parts: Vec<String> = index.entries(name).iter().map(show_entry).collect();
    if let Some(library) = index.library(name) {
        parts.push(show_library(&library));
    }
    if parts.is_empty() {
        return Err(not_found(index, name));
    }
    Ok(parts.join("\n"))
}

pub fn show_entry(entry: &Entry) -> String {
    let mut shown = String::new();
    for signature in &entry.signatures {
        shown += &heading(&signature.to_string());
    }
    if entry.signatures.is_empty() {
        shown += &heading(&entry.name);
    }
    shown += &filled(entry.text.split_whitespace(), INDENT);
    let kind = match entry.kind {
        Kind::Procedure => "A procedure",
        Kind::Syntax => "Syntax",
        Kind::Variable => "A variable",
    };
    let mut homes = entry.libraries.clone();
    if entry.needs_no_import {
        homes.push("files with no import".into());
    }
    let Some(last) = homes.pop() else { return shown };
    let mut words = vec![format!("{kind} in")];
    words.extend(homes.iter().map(|home| format!("{home},")));
    words.push(format!("{last}."));
    shown + &filled(words.iter().map(String::as_str), INDENT)
}

fn show_library(library: &Library) -> String {
    let names = library.names.iter().map(String::as_str);
    let text = filled(library.text.split_whitespace(), INDENT);
    format!("{}{text}\n{}", heading(&library.name), filled(names, INDENT))
}

/// Each library, with the first sentence about it.
fn contents(libraries: &[Library]) -> String {
    let width = libraries.iter().map(|it| it.name.len()).max().unwrap_or(0) + 2;
    let mut shown = String::new();
    for Library { name, text, .. } in libraries {
        let sentence = text.split_inclusive(". ").next().unwrap_or_default();
        let lines = filled(sentence.split_whitespace(), &" ".repeat(width));
        shown += name;
        shown += lines.get(name.len()..).unwrap_or("\n");
    }
    shown
}

fn heading(text: &str) -> String {
    let style = if colour::is_wanted() { Style::new().bold() } else { Style::new() };
    colour::paint(text, style) + "\n"
}

/// Lines that hold as many of the words as fit.
fn filled<'a>(words: impl Iterator<Item = &'a str>, indent: &str) -> String {
    let mut lines: Vec<String> = Vec::new();
    for word in words {
        match lines.last_mut() {
            Some(line) if line.chars().count() + word.chars().count() < WIDTH => {
                line.push(' ');
                line.push_str(word);
            }
            _ => lines.push(format!("{indent}{word}")),
        }
    }
    lines.into_iter().map(|line| line + "\n").collect()
}

fn not_found(index: &mut Index, name: &str) -> Failure {
    if name.contains([' ', '(']) {
        return library_not_found(index, name);
    }
    let failure = Failure::new(format!("nothing built in is called `{name}`"));
    let names = || index.names().keys().map(String::as_str);
    let closest = brolga_front::closest(name, names());
    // Then the names with all the same words, in any order, as `string-index` is to `index-string`.
    let lower_case = name.to_lowercase();
    let is_similar = |other: &&str| lower_case.split(['-', '_']).all(|word| other.contains(word));
    let mut similar: Vec<&str> = names().filter(is_similar).collect();
    similar.retain(|other| Some(*other) != closest);
    similar.sort_by_key(|other| other.len());
    let suggestions = closest.into_iter().chain(similar).take(MAX_SUGGESTIONS);
    let mut quoted: Vec<String> = suggestions.map(|it| format!("`{it}`")).collect();
    failure.hint(match quoted.pop() {
        None => "`brolga doc` lists the libraries, and `brolga doc LIBRARY` their names".into(),
        Some(only) if quoted.is_empty() => format!("did you mean {only}?"),
        Some(last) => format!("did you mean {} or {last}?", quoted.join(", ")),
    })
}

fn library_not_found(index: &mut Index, name: &str) -> Failure {
    let name = format!("({})", name.trim_matches(['(', ')']));
    let failure = Failure::new(format!("there is no built-in library {name}"));
    let libraries = index.libraries();
    // Numbers that differ by a digit are different libraries, not misspellings.
    let known = libraries.iter().map(|it| it.name.as_str()).filter(|_| !name.starts_with("(srfi "));
    match brolga_front::closest(&name, known) {
        Some(similar) => failure.hint(format!("did you mean {similar}?")),
        None => failure.hint("`brolga doc` lists the libraries"),
    }
}
