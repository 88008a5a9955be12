//! Short forms of the modules' names, which keep the letters that tell each from the others.

use super::{lefdef::unescape_brackets, subject::Subject};
use crate::model::ModuleId;

#[derive(Clone, Default)]
pub(super) struct Label {
    letters: Vec<char>,
    /// The places at which some other name first differs from it.
    forks: Vec<usize>,
}

/// Digits run together, and so do letters.
fn is_one_word(a: char, b: char) -> bool {
    a.is_alphanumeric() && b.is_alphanumeric() && a.is_numeric() == b.is_numeric()
}

impl Label {
    pub fn len(&self) -> usize {
        self.letters.len()
    }

    /// The places of the letters, the most telling first, and how many of them are indispensable: the forks,
    /// and the numbers that have one. The rest of the words with a fork follow, and then the name from its
    /// end.
    fn ranking(&self) -> (Vec<usize>, usize) {
        let (mut ranks, count) = (Vec::new(), self.letters.len());
        for word in self.letters.chunk_by(|&a, &b| is_one_word(a, b)) {
            let places = ranks.len()..ranks.len() + word.len();
            let has_fork = self.forks.iter().any(|fork| places.contains(fork));
            let rank = |place: usize| match has_fork {
                true if word[0].is_numeric() || self.forks.contains(&place) => 0,
                true => 1 + place - places.start,
                false => 2 * count - place,
            };
            ranks.extend(places.clone().map(rank));
        }
        let mut order: Vec<usize> = (0..count).collect();
        order.sort_by_key(|&place| ranks[place]);
        (order, ranks.iter().filter(|&&rank| rank == 0).count())
    }

    /// A dot stands for two or more letters that are left out. Where there is none between the letters that
    /// are kept, an ellipsis marks the ends that are cut off.
    fn spelled(&self, kept: &[usize]) -> Vec<char> {
        let mut is_kept = vec![false; self.letters.len()];
        kept.iter().for_each(|&place| is_kept[place] = true);
        let (mut text, mut start) = (Vec::new(), 0);
        for run in is_kept.chunk_by(|a, b| a == b) {
            let gap = if start == 0 || start + run.len() == is_kept.len() { &['…'] } else { &['·'] };
            text.extend(if run[0] || run.len() == 1 { &self.letters[start..][..run.len()] } else { gap });
            start += run.len();
        }
        if text.contains(&'·') {
            text.retain(|&letter| letter != '…');
        }
        text
    }

    /// The name in at most `room` letters, unless that could be taken for another's.
    pub fn within(&self, room: usize) -> Option<String> {
        if self.letters.len() <= room {
            return Some(self.letters.iter().collect());
        }
        let (order, needed) = self.ranking();
        let forms = (needed.max(1)..room).rev().map(|count| self.spelled(&order[..count]));
        forms.into_iter().find(|text| text.len() <= room).map(String::from_iter)
    }
}

/// One for each module. Pads and clusters have empty ones. DEF's escapes only clutter a label, and are left
/// out.
pub(super) fn labels(subject: &Subject) -> Vec<Label> {
    let modules = subject.design.modules();
    let mut labels = vec![Label::default(); modules.len()];
    let is_block = |&index: &usize| !matches!(subject.class(ModuleId(index as u32)), "pad" | "cluster");
    let mut order: Vec<usize> = (0..modules.len()).filter(is_block).collect();
    order.iter().for_each(|&at| labels[at].letters = unescape_brackets(&modules[at].name).chars().collect());
    order.sort_by(|&a, &b| labels[a].letters.cmp(&labels[b].letters));
    // In sorted order, two names have as much in common as the least of the neighbours between them.
    for _ in 0..2 {
        let mut forks: Vec<usize> = Vec::new();
        for pair in order.windows(2) {
            let [before, own] = [0, 1].map(|k| &labels[pair[k]].letters);
            let common = before.iter().zip(own).take_while(|(a, b)| a == b).count();
            forks.truncate(forks.partition_point(|&fork| fork < common));
            forks.push(common);
            labels[pair[1]].forks.extend(&forks);
        }
        order.reverse();
    }
    labels
}
