//! Compares names the way people type them.

/// No valid name is this long, and edit distance is quadratic.
const LONGEST_NAME: usize = 100;

fn fold(character: char) -> char {
    match character {
        '-' => '_',
        other => other.to_ascii_lowercase(),
    }
}

/// The spelling shared by all names that [`same_name`] takes as equal.
pub(super) fn folded(name: &str) -> String {
    name.chars().map(fold).collect()
}

/// Whether two names are equal but for letter case, and `-` against `_`.
pub fn same_name(a: &str, b: &str) -> bool {
    a.len() == b.len() && a.chars().map(fold).eq(b.chars().map(fold))
}

/// Whether `a` is `b` with a slip of the finger or two.
pub(super) fn is_slip(a: &str, b: &str) -> bool {
    let shorter = a.len().min(b.len());
    a.len().max(b.len()) <= LONGEST_NAME
        && strsim::damerau_levenshtein(&folded(a), &folded(b)) <= (shorter / 3).min(2)
}

/// The name that `word` most resembles, if it resembles any.
pub fn nearest<'a>(word: &str, names: impl IntoIterator<Item = &'a str>) -> Option<&'a str> {
    if word.len() > LONGEST_NAME {
        return None;
    }
    let word = folded(word.trim());
    names
        .into_iter()
        .filter(|name| name.len() <= LONGEST_NAME)
        .filter_map(|name| {
            let candidate = folded(name);
            let edits = strsim::normalized_damerau_levenshtein(&word, &candidate);
            let likeness = strsim::jaro_winkler(&word, &candidate);
            let part = word.len().min(candidate.len()) >= 3
                && (candidate.contains(&word) || word.contains(&candidate));
            (edits >= 0.55 || likeness >= 0.85 || part).then_some((edits + likeness, name))
        })
        .reduce(|best, next| if next.0 > best.0 { next } else { best })
        .map(|(_, name)| name)
}

/// A name's runs of letters and of digits, in lower case. An O or an I beside a digit counts as one.
fn runs(name: &str) -> Vec<String> {
    let bytes = Vec::from_iter(name.to_ascii_lowercase().bytes());
    let is_digit = |at: usize| bytes.get(at).is_some_and(u8::is_ascii_digit);
    let meant = |(at, &byte): (usize, &u8)| match byte {
        b'o' if is_digit(at + 1) => b'0',
        b'i' if is_digit(at + 1) && is_digit(at.wrapping_sub(1)) => b'1',
        _ => byte,
    };
    let mut bytes = Vec::from_iter(bytes.iter().enumerate().map(meant));
    bytes.retain(|byte| !b" -_./".contains(byte));
    let runs = bytes.chunk_by(|a, b| a.is_ascii_digit() == b.is_ascii_digit());
    Vec::from_iter(runs.map(|run| String::from_utf8_lossy(run).into_owned()))
}

/// Whether `word` can only be `name` mistyped. Another digit or letter in a part number, or a
/// suffix, makes another part.
fn is_misspelling(word: &str, name: &str) -> bool {
    let (typed, meant) = (runs(word), runs(name));
    let same = |(a, b): (&String, &String)| {
        let is_word = a.len().min(b.len()) >= 3 && b.len() >= 4 && b.as_str() >= "a";
        a == b || (is_word && is_slip(a, b))
    };
    let (word, name) = (typed.concat(), meant.concat());
    let lacks_one =
        name.len() >= 8 && word.len() + 1 == name.len() && strsim::levenshtein(&word, &name) == 1;
    lacks_one || (typed.len() == meant.len() && typed.iter().zip(&meant).all(same))
}

fn with_guess(guess: Option<&str>, names: &[&str]) -> String {
    let list = names.join(", ");
    match guess {
        Some(name) => format!("did you mean `{name}`? The choices are: {list}"),
        None => format!("the choices are: {list}"),
    }
}

/// Help for an unknown value `word`, which may name other hardware: all of `names`, after the one
/// that it misspells.
pub fn suggest<'a>(word: &str, names: impl IntoIterator<Item = &'a str>) -> String {
    let names: Vec<_> = names.into_iter().collect();
    let mut guesses = names.iter().copied();
    let guess = guesses.find(|name| word.len() <= LONGEST_NAME && is_misspelling(word, name));
    with_guess(guess, &names)
}

/// Help for an unknown port or field `word`: the nearest of `names`, then all of them.
pub fn suggest_nearest<'a>(word: &str, names: impl IntoIterator<Item = &'a str>) -> String {
    let names: Vec<_> = names.into_iter().collect();
    with_guess(nearest(word, names.iter().copied()), &names)
}
