//! A board whose protocol is `terminal`, which never replies.

use std::io::Read;

use anyhow::{Context, Result, bail, ensure};

use super::port::SerialLink;
use crate::Design;
use crate::cli::content::{Content, LONGEST_TEXT};
use crate::cli::missing::Missing;
use crate::cli::progress::Progress;
use crate::design::reader::{byte_size, decode};

/// Ends any escape sequence that an earlier sender left unfinished.
const CANCEL: &str = "\x18";

fn with_returns(text: &str) -> String {
    text.replace("\r\n", "\n").replace('\n', "\r\n")
}

fn finish(port: &mut SerialLink, count: usize) -> Result<()> {
    port.drain()?;
    say!("Sent {count} bytes.");
    Ok(())
}

/// Sends text that has been read whole.
pub fn type_out(port: &mut SerialLink, content: &Content) -> Result<()> {
    let bytes = match content {
        Content::Text(text) => [CANCEL, &with_returns(text)].concat().into_bytes(),
        Content::Bytes(bytes) => bytes.clone(),
        Content::Pictures(..) => bail!("a terminal shows no pictures"),
    };
    let progress = Progress::new();
    for (k, chunk) in bytes.chunks(256).enumerate() {
        progress.set(format!("byte {} of {}", k * 256, bytes.len()));
        port.write(chunk)?;
    }
    drop(progress);
    finish(port, bytes.len())
}

/// How much of `bytes` can be decoded before more has come. UTF-16 and UTF-32 wait for the end.
fn decodable(bytes: &[u8]) -> usize {
    let head = &bytes[..bytes.len().min(4096)];
    if head.contains(&0) || matches!(head, [0xfe | 0xff] | [0xfe, 0xff, ..] | [0xff, 0xfe, ..]) {
        return 0;
    }
    let last = bytes.utf8_chunks().last();
    let unfinished = last.map_or(0, |chunk| chunk.invalid().len());
    bytes.len() - unfinished - usize::from(bytes.ends_with(b"\r"))
}

/// Sends standard input as it comes, `raw` or as text.
pub fn relay(port: &mut SerialLink, design: &Design, raw: bool) -> Result<()> {
    const FAILURE: &str = "cannot read the text on standard input";
    let (mut missing, mut held, mut count) = (Missing::new(design), Vec::new(), 0);
    let mut piece = [0; 4096];
    loop {
        let length = std::io::stdin().read(&mut piece).context(FAILURE)?;
        held.extend(&piece[..length]);
        let limit = byte_size(LONGEST_TEXT);
        ensure!(
            held.len() as u64 <= LONGEST_TEXT,
            "{FAILURE}: it is larger than the limit of {limit}"
        );
        let ready = if raw || length == 0 {
            held.len()
        } else {
            decodable(&held)
        };
        let mut bytes = Vec::from_iter(held.drain(..ready));
        if !raw {
            let start = if count == 0 { CANCEL } else { "" };
            bytes = [start, &with_returns(&decode(&bytes).context(FAILURE)?)]
                .concat()
                .into_bytes();
        }
        missing.follow(&bytes);
        port.write(&bytes)?;
        count += bytes.len();
        if length == 0 {
            return finish(port, count);
        }
    }
}
