//! Algorithms on graphs whose nodes are numbered from zero, for the stages on both sides of the
//! tree.

/// The immediate dominator of each node (Cooper, Harvey and Kennedy, *A Simple, Fast Dominance
/// Algorithm*). Node 0 is the root and its own dominator, and every other node must have a
/// predecessor with a lower number.
pub fn dominators<P: AsRef<[usize]>>(predecessors: &[P]) -> Vec<usize> {
    const UNKNOWN: usize = usize::MAX;
    let mut parent = vec![UNKNOWN; predecessors.len()];
    parent[0] = 0;
    let mut known = Vec::new();
    let mut changed = true;
    while std::mem::take(&mut changed) {
        for node in 1..parent.len() {
            if let &[only] = predecessors[node].as_ref() {
                parent[node] = only;
                continue;
            }
            known.clear();
            known.extend(predecessors[node].as_ref().iter().filter(|&&it| parent[it] != UNKNOWN));
            // Deepest first, or the join after a long `cond` would climb the chain once per arm.
            known.sort_unstable_by_key(|&it: &usize| std::cmp::Reverse(parent[it]));
            let common = known.iter().copied().reduce(|mut left, mut right| {
                while left != right {
                    let later = if left > right { &mut left } else { &mut right };
                    *later = parent[*later];
                }
                left
            });
            let common = common.expect("every node has an earlier predecessor");
            changed |= std::mem::replace(&mut parent[node], common) != common;
        }
    }
    parent
}

/// The strongly connected components (Tarjan), each after all those that it has edges to.
pub fn components(successors: &[Vec<usize>]) -> Vec<Vec<usize>> {
    const UNSEEN: usize = usize::MAX;
    const DONE: usize = usize::MAX - 1;
    let mut lowest = vec![UNSEEN; successors.len()];
    let (mut open, mut found) = (Vec::new(), Vec::new());
    for root in 0..successors.len() {
        if lowest[root] != UNSEEN {
            continue;
        }
        // Each entry is a node, its place in `open`, and how many of its edges have been followed.
        let mut path = vec![(root, 0, 0)];
        lowest[root] = 0;
        open.push(root);
        while let Some(&mut (node, place, ref mut followed)) = path.last_mut() {
            if let Some(&next) = successors[node].get(*followed) {
                if lowest[next] == UNSEEN {
                    lowest[next] = open.len();
                    path.push((next, open.len(), 0));
                    open.push(next);
                } else {
                    *followed += 1;
                    lowest[node] = lowest[node].min(lowest[next]);
                }
                continue;
            }
            path.pop();
            if lowest[node] == place {
                let component = open.split_off(place);
                for &member in &component {
                    lowest[member] = DONE;
                }
                found.push(component);
            }
        }
    }
    found
}

/// Disjoint sets, each named by one of its members.
pub struct Partition(Vec<usize>);

impl Partition {
    pub fn new(size: usize) -> Partition {
        Partition((0..size).collect())
    }

    pub fn find(&mut self, mut node: usize) -> usize {
        while self.0[node] != node {
            self.0[node] = self.0[self.0[node]];
            node = self.0[node];
        }
        node
    }

    /// Joins two sets. The name of `into`'s set stays.
    pub fn merge(&mut self, node: usize, into: usize) {
        let (node, into) = (self.find(node), self.find(into));
        self.0[node] = into;
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_loop_with_two_entries_is_dominated_from_outside() {
        assert_eq!(dominators(&[vec![], vec![0, 2], vec![1, 0], vec![2]]), [0, 0, 0, 2]);
    }

    #[test]
    fn components_come_after_what_they_need() {
        let found = components(&[vec![1], vec![2, 3], vec![1], vec![], vec![0]]);
        assert_eq!(found, [vec![3], vec![1, 2], vec![0], vec![4]]);
    }
}
