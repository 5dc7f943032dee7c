//! A short unified diff of what two runs printed.

use std::fmt::Write;
use std::time::Duration;

use similar::{ChangeTag, TextDiff};

const MAX_LINES: usize = 40;
/// In bytes. Longer lines are cut to the part around the first difference.
const MAX_WIDTH: usize = 160;
const CONTEXT_LINES: usize = 2;

/// Empty if the two are equal.
pub fn diff(expected: &[u8], actual: &[u8]) -> Vec<String> {
    let (expected, actual) = (visible(expected), visible(actual));
    let common = expected.bytes().zip(actual.bytes()).take_while(|(a, b)| a == b).count();
    let same = &expected.as_bytes()[..common];
    let column = same.iter().rev().take_while(|&&byte| byte != b'\n').count();

    let diff = TextDiff::configure().timeout(Duration::from_secs(1)).diff_lines(&expected, &actual);
    let mut lines = Vec::new();
    for hunk in diff.unified_diff().context_radius(CONTEXT_LINES).iter_hunks() {
        lines.push(hunk.header().to_string());
        let changes = hunk.ops().iter().flat_map(|op| {
            // When everything differs, the expected lines must leave room for the actual ones.
            let side = |tag| diff.iter_changes(op).filter(move |it| it.tag() == tag);
            [ChangeTag::Equal, ChangeTag::Delete, ChangeTag::Insert].map(|tag| (tag, side(tag)))
        });
        for (tag, mut side) in changes {
            for change in side.by_ref().take(MAX_LINES / 4) {
                lines.push(format!(
                    "{tag}{}",
                    excerpt(change.value().trim_end_matches('\n'), column)
                ));
                if change.missing_newline() {
                    lines.push("\\ no newline at the end".into());
                }
            }
            if let more @ 1.. = side.count() {
                lines.push(format!("{tag}... and {more} more lines"));
            }
        }
        if lines.len() > MAX_LINES {
            lines.truncate(MAX_LINES);
            lines.push("... the rest is not shown".into());
            break;
        }
    }
    lines
}

/// Spells out control characters and invalid bytes, which would hide a difference or upset a
/// terminal.
fn visible(bytes: &[u8]) -> String {
    let mut text = String::with_capacity(bytes.len());
    for chunk in bytes.utf8_chunks() {
        for character in chunk.valid().chars() {
            if character.is_control() && !matches!(character, '\n' | '\t') {
                text.extend(character.escape_default());
            } else {
                text.push(character);
            }
        }
        let _ = write!(text, "{}", chunk.invalid().escape_ascii());
    }
    text
}

fn excerpt(line: &str, column: usize) -> String {
    let latest = line.len().saturating_sub(MAX_WIDTH);
    let from = line.ceil_char_boundary(column.saturating_sub(MAX_WIDTH / 2).min(latest));
    let to = line.floor_char_boundary(from + MAX_WIDTH);
    let dots = |is_cut| if is_cut { "..." } else { "" };
    format!("{}{}{}", dots(from > 0), &line[from..to], dots(to < line.len()))
}

#[cfg(test)]
mod tests {
    use super::diff;

    #[test]
    fn shows_changed_lines_in_context() {
        let lines = diff(b"a\nb\nc\nd\ne\n", b"a\nb\nc\nD\ne\n");
        assert_eq!(lines, ["@@ -2,4 +2,4 @@", " b", " c", "-d", "+D", " e"]);
    }

    #[test]
    fn shows_differences_that_are_hard_to_see() {
        assert_eq!(diff(b"a\r\n", b"a\xff\n")[1..], ["-a\\r", "+a\\xff"]);
        assert_eq!(diff(b"a\n", b"a")[1..], ["-a", "+a", "\\ no newline at the end"]);
    }

    #[test]
    fn cuts_long_lines_around_the_difference() {
        let line = |middle| format!("{0}{middle}{0}\n", "é".repeat(5000));
        let lines = diff(line("left").as_bytes(), line("right").as_bytes());
        assert!(lines[1].contains("left") && lines[2].contains("right"));
        assert!(lines.iter().all(|line| line.len() < 200));
    }

    #[test]
    fn shows_both_sides_of_a_huge_change() {
        let lines = diff("a\n".repeat(500).as_bytes(), "b\n".repeat(500).as_bytes());
        assert!(lines.len() < 30);
        assert!(lines.contains(&"+b".into()) && lines.contains(&"-... and 490 more lines".into()));
    }
}
