//! Makes a failing program smaller while it still fails.

use crate::generate::Node;

pub fn shrink(mut forms: Vec<Node>, fails: &dyn Fn(&[Node]) -> bool) -> Vec<Node> {
    drop_forms(&mut forms, fails);
    for form in 0..forms.len() {
        simplify(&mut forms, form, &mut Vec::new(), fails);
    }
    drop_forms(&mut forms, fails);
    forms
}

/// Tries without halves, then quarters, and so on down to single forms.
fn drop_forms(forms: &mut Vec<Node>, fails: &dyn Fn(&[Node]) -> bool) {
    let mut width = forms.len();
    while width > 1 {
        width = width.div_ceil(2);
        for start in (0..forms.len()).step_by(width).rev() {
            let without = [&forms[..start], &forms[forms.len().min(start + width)..]].concat();
            if fails(&without) {
                *forms = without;
            }
        }
    }
}

/// Replaces the expression at a path with its simplest form, or else tries its parts.
fn simplify(
    forms: &mut [Node],
    form: usize,
    path: &mut Vec<usize>,
    fails: &dyn Fn(&[Node]) -> bool,
) {
    let node = follow(&mut forms[form], path);
    let Node::Expression { parts, simplest } = node else { return };
    let (count, simplest) = (parts.len(), simplest.clone());
    if !simplest.is_empty() && node.to_string().contains('(') {
        let original = std::mem::replace(node, Node::Text(simplest));
        if fails(forms) {
            return;
        }
        *follow(&mut forms[form], path) = original;
    }
    for index in 0..count {
        path.push(index);
        simplify(forms, form, path, fails);
        path.pop();
    }
}

fn follow<'a>(node: &'a mut Node, path: &[usize]) -> &'a mut Node {
    path.iter().fold(node, |node, &index| match node {
        Node::Expression { parts, .. } => &mut parts[index],
        Node::Text(_) => unreachable!("paths lead through expressions"),
    })
}
