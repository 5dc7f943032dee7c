//! Control-flow graphs in Graphviz's language.

use std::fmt::Write;

use brolga_middle::print::Node;

/// One graph, with a cluster for each named function.
pub fn render(functions: impl Iterator<Item = (String, Vec<Node>)>) -> String {
    let mut text = String::from("digraph program {\n  node [shape=box, fontname=\"monospace\"];\n");
    for (index, (name, nodes)) in functions.enumerate() {
        let _ = writeln!(text, "  subgraph cluster_{index} {{\n    label=\"{}\";", escape(&name));
        for Node { name, lines, edges, is_cold } in nodes {
            let label: String =
                lines.iter().map(|line| escape(&line.to_string()) + "\\l").collect();
            let style = if is_cold { ", style=dashed" } else { "" };
            let _ = writeln!(text, "    \"{index}.{name}\" [label=\"{label}\"{style}];");
            for (target, label) in edges {
                let _ = writeln!(
                    text,
                    "    \"{index}.{name}\" -> \"{index}.{target}\" [label=\"{}\"];",
                    escape(&label)
                );
            }
        }
        text.push_str("  }\n");
    }
    text + "}\n"
}

/// Graphviz reads backslash sequences and HTML entities even inside quotes.
fn escape(text: &str) -> String {
    text.replace('\\', "\\\\")
        .replace('"', "\\\"")
        .replace('&', "&amp;")
        .replace(char::is_control, " ")
}
