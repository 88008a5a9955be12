//! Patterns of names. A name matches without its escapes.

use super::lefdef::unescape;

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Symbol {
    Letter(char),
    AnyLetter,
    AnyText,
}

/// `*` stands for any text, `any_letter` for one letter, and a backslash makes the next letter itself.
pub(crate) fn symbols(pattern: &str, any_letter: char) -> Vec<Symbol> {
    let mut rest = pattern.chars();
    let next = || {
        Some(match rest.next()? {
            '*' => Symbol::AnyText,
            letter if letter == any_letter => Symbol::AnyLetter,
            '\\' => Symbol::Letter(rest.next()?),
            letter => Symbol::Letter(letter),
        })
    };
    std::iter::from_fn(next).collect()
}

/// Adds the comparisons that it makes to `tried`.
pub(crate) fn matches(pattern: &[Symbol], name: &str, tried: &mut usize) -> bool {
    let name: Vec<char> = unescape(name).chars().collect();
    *tried += 16 + name.len();
    // After a mismatch, the last `*` takes one more letter.
    let (mut symbol, mut letter, mut retry) = (0, 0, None);
    while letter < name.len() {
        *tried += 1;
        (symbol, letter, retry) = match (pattern.get(symbol), retry) {
            (Some(Symbol::AnyText), _) => (symbol + 1, letter, Some((symbol + 1, letter))),
            (Some(&wanted), _) if [Symbol::AnyLetter, Symbol::Letter(name[letter])].contains(&wanted) => {
                (symbol + 1, letter + 1, retry)
            }
            (_, Some((after, from))) => (after, from + 1, Some((after, from + 1))),
            (_, None) => return false,
        };
    }
    pattern[symbol..].iter().all(|&symbol| symbol == Symbol::AnyText)
}
