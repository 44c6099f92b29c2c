//! Files past the limits, each made to cost the most before it is refused.

use std::fs::File;
use std::io::{BufWriter, Cursor, Write};
use std::path::Path;

use flate2::Compression;
use flate2::write::GzEncoder;
use image::{ImageFormat, RgbImage};

use crate::commands::{Cost, refusal_cost};

const DESIGN: &str = "name = 'a'\nhost.bus = 'native'\npanel.model = 'LS027B7DH01'\n";
const FONT_LIMIT: usize = 16 << 20;
const BDF: &str = "STARTFONT 2.1\nFONTBOUNDINGBOX 8 8 0 0\nCHARS 1\n";

/// Each file's name, and the cost of refusing it.
type Costs = Vec<(&'static str, Cost)>;

/// `head`, then `piece` `count` times. It is never whole in memory, which a child would inherit.
fn repeated(mut file: impl Write, head: &str, piece: &str, count: usize) {
    file.write_all(head.as_bytes()).unwrap();
    (0..count).for_each(|_| file.write_all(piece.as_bytes()).unwrap());
    file.flush().unwrap();
}

fn create(path: &Path) -> BufWriter<File> {
    BufWriter::new(File::create(path).unwrap())
}

/// Small pictures whose headers say 30000x30000, or as near as their format allows.
pub fn pictures(folder: &Path) -> Costs {
    let side = 30_000u32;
    let encoded = |format| {
        let mut file = Cursor::new(Vec::new());
        RgbImage::new(8, 8).write_to(&mut file, format).unwrap();
        file.into_inner()
    };
    let [mut png, mut gif, mut bmp, mut jpeg, mut tga, mut tiff] = [
        ImageFormat::Png,
        ImageFormat::Gif,
        ImageFormat::Bmp,
        ImageFormat::Jpeg,
        ImageFormat::Tga,
        ImageFormat::Tiff,
    ]
    .map(encoded);
    png[16..24].copy_from_slice(&side.to_be_bytes().repeat(2));
    let sum = crc::Crc::<u32>::new(&crc::CRC_32_ISO_HDLC).checksum(&png[12..29]);
    png[29..33].copy_from_slice(&sum.to_be_bytes());
    gif[6..10].copy_from_slice(&(side as u16).to_le_bytes().repeat(2));
    bmp[18..26].copy_from_slice(&side.to_le_bytes().repeat(2));
    let frame = jpeg.windows(2).position(|pair| pair == [0xff, 0xc0]);
    jpeg[frame.unwrap() + 5..][..4].copy_from_slice(&(side as u16).to_be_bytes().repeat(2));
    tga[12..16].copy_from_slice(&(side as u16).to_le_bytes().repeat(2));
    // The entries for the width, the height and the rows of a strip.
    for tag in [0, 1, 0x16] {
        let at = tiff
            .windows(8)
            .position(|entry| entry == [tag, 1, 4, 0, 1, 0, 0, 0]);
        tiff[at.unwrap() + 8..][..4].copy_from_slice(&side.to_le_bytes());
    }
    let pnm = b"P6 30000 30000 255 ...".to_vec();
    let sides = (15_999u32 | 15_999 << 14).to_le_bytes();
    let webp = [&b"RIFF\x12\0\0\0WEBPVP8L\x06\0\0\0\x2f"[..], &sides, &[0]].concat();

    let (design, picture) = (folder.join("a.toml"), folder.join("picture"));
    std::fs::write(&design, DESIGN).unwrap();
    let flags = ["--image", picture.to_str().unwrap()];
    let cost = |(name, bytes)| {
        std::fs::write(&picture, bytes).unwrap();
        (name, refusal_cost("sim", &design, &flags, "megapixels"))
    };
    let files = [
        ("PNG", png),
        ("GIF", gif),
        ("BMP", bmp),
        ("JPEG", jpeg),
        ("TGA", tga),
        ("TIFF", tiff),
        ("PNM", pnm),
        ("WebP", webp),
    ];
    files.map(cost).into()
}

pub fn designs(folder: &Path) -> Costs {
    let key = ["a"; 79].join(".");
    let deepest = format!("{}1{}", format!("{{{key} = ").repeat(79), "}".repeat(79));
    let design = folder.join("a.toml");
    let cost = |(name, text): (_, String)| {
        std::fs::write(&design, text).unwrap();
        (name, refusal_cost("generate", &design, &[], "limit"))
    };
    let files = [
        (
            "a million brackets",
            format!("a = {}", "[".repeat(1_000_000)),
        ),
        (
            "49,000 brackets",
            format!("a = {}{}", "[".repeat(49_000), "]".repeat(49_000)),
        ),
        ("49,000 dots", format!("{}a = 1", "a.".repeat(49_000))),
        (
            "dots within braces",
            String::from_iter((0..7).map(|k| format!("k{k} = {deepest}\n"))),
        ),
    ];
    files.map(cost).into()
}

pub fn fonts(folder: &Path) -> Costs {
    let (design, font) = (folder.join("a.toml"), folder.join("font"));
    std::fs::write(&design, format!("{DESIGN}text.font = 'font'")).unwrap();
    let cost = |name, reason| (name, refusal_cost("generate", &design, &[], reason));
    let mut costs = Vec::new();

    repeated(create(&font), BDF, "\n", FONT_LIMIT - BDF.len());
    costs.push(cost("16 MB of blank lines", "cut short"));
    let rows = "FF\n".repeat(32);
    let glyph = format!("STARTCHAR a\nENCODING 65\nBBX 8 32 0 0\nBITMAP\n{rows}ENDCHAR\n");
    repeated(create(&font), BDF, &glyph, 70_000);
    costs.push(cost("70,000 glyphs", "limit"));
    let packed = GzEncoder::new(create(&font), Compression::fast());
    repeated(packed, BDF, &"\n".repeat(1 << 16), 1 << 12);
    costs.push(cost("256 MB, gzipped", "limit"));
    File::create(&font).unwrap().set_len(1 << 30).unwrap();
    costs.push(cost("1 GB", "limit"));
    costs
}
