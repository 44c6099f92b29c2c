//! Users' files, as people save them and as they break: designs, fonts and pictures.

mod fonts;
#[cfg(feature = "simulate")]
mod pictures;
mod reader;

/// `text` in each of the forms that editors save it in.
fn saved_forms(text: &str) -> Vec<Vec<u8>> {
    let mut forms = Vec::new();
    for ending in ["\n", "\r\n", "\r"] {
        let text = text.replace('\n', ending);
        forms.push(encoding_rs::WINDOWS_1252.encode(&text).0.into_owned());
        for text in [format!("\u{feff}{text}"), text] {
            forms.push(text.encode_utf16().flat_map(u16::to_le_bytes).collect());
            forms.push(text.encode_utf16().flat_map(u16::to_be_bytes).collect());
            forms.push(
                text.chars()
                    .flat_map(|c| u32::from(c).to_le_bytes())
                    .collect(),
            );
            forms.push(
                text.chars()
                    .flat_map(|c| u32::from(c).to_be_bytes())
                    .collect(),
            );
            forms.push(text.into_bytes());
        }
    }
    forms
}

/// Seeded copies of `bytes`, each with a few bytes changed, moved or cut off.
fn damaged(bytes: &[u8], count: u64) -> impl Iterator<Item = Vec<u8>> {
    (0..count).map(|seed| {
        let mut random = fastrand::Rng::with_seed(seed);
        let mut bytes = bytes.to_vec();
        for _ in 0..random.u8(1..4) {
            let (at, other) = (random.usize(..bytes.len()), random.usize(..bytes.len()));
            match random.u8(..8) {
                0 => bytes.truncate(at + 1),
                1..4 => bytes[at] = random.u8(..),
                4..6 => bytes.insert(at, bytes[other]),
                _ => bytes.swap(at, other),
            }
        }
        bytes
    })
}

#[track_caller]
fn assert_says(error: impl std::fmt::Display, parts: &[&str]) {
    let text = format!("{error:#}");
    for part in parts {
        assert!(text.contains(part), "{part:?} is missing from:\n{text}");
    }
}
