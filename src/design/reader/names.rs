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

/// Help for an unknown `word`: the nearest of `names`, then all of them.
pub fn suggest<'a>(word: &str, names: impl IntoIterator<Item = &'a str>) -> String {
    let names: Vec<_> = names.into_iter().collect();
    let list = names.join(", ");
    match nearest(word, names) {
        Some(name) => format!("did you mean `{name}`? The choices are: {list}"),
        None => format!("the choices are: {list}"),
    }
}
