//! What KiCad's file formats share.

/// A string as KiCad's files write it.
pub(super) fn quote(text: &str) -> String {
    format!(
        "\"{}\"",
        text.replace('\\', "\\\\")
            .replace('"', "\\\"")
            .replace('\n', "\\n")
    )
}

/// A UUID that depends only on `key`, so that a layout keeps its parts when the files are remade.
pub(super) fn uuid(key: &str) -> String {
    let hash = crc::Crc::<u128>::new(&crc::CRC_82_DARC).checksum(key.as_bytes());
    let digits = format!("{hash:030x}");
    let (head, tail) = digits.split_at(12);
    format!(
        "{}-{}-8{}-8{}-{}",
        &head[..8],
        &head[8..],
        &tail[..3],
        &tail[3..6],
        &tail[6..]
    )
}
