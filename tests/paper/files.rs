//! Writes a waveform of our own in each format.

use std::path::Path;

use serde_json::json;

/// The lowest temperature of each range, and its frames for one level.
pub const RANGES: [(u8, usize); 2] = [(0, 2), (20, 1)];

/// To black and then up to `to`, with `extra` frames that leave it unbalanced.
fn codes(from: usize, to: usize, pace: usize, extra: usize) -> Vec<u8> {
    let parts = [(1, from), (0, 15 - from), (2, to), (0, 15 - to)];
    let mut codes = Vec::from_iter(
        parts
            .iter()
            .flat_map(|&(code, count)| vec![code; count * pace]),
    );
    codes.extend(vec![2 * u8::from(to == 15); extra]);
    codes
}

/// By frame, then by the level that a move is to, and then by the one that it is from. With 32
/// levels, the odd ones darken throughout.
fn phases(levels: usize, pace: usize, extra: usize) -> Vec<Vec<Vec<u8>>> {
    let step = levels / 16;
    let code = |frame: usize, to: usize, from: usize| match (to % step, from % step) {
        (0, 0) => codes(from / step, to / step, pace, extra)[frame],
        _ => 1,
    };
    let phase = |frame| {
        Vec::from_iter(
            (0..levels).map(|to| (0..levels).map(|from| code(frame, to, from)).collect()),
        )
    };
    (0..30 * pace + extra).map(phase).collect()
}

pub fn seal(file: &mut [u8]) {
    let length = file.len() as u32;
    file[..8].copy_from_slice(&[[0; 4], length.to_le_bytes()].concat());
    let mut crc = flate2::Crc::new();
    crc.update(file);
    file[..4].copy_from_slice(&crc.sum().to_le_bytes());
}

pub fn wbf(levels: usize, extra: usize) -> Vec<u8> {
    let mut file = vec![0; 48];
    (file[16], file[23], file[32], file[36], file[37], file[38]) =
        (0x19, 0x85, 52, if levels == 32 { 4 } else { 0 }, 2, 1);
    file.extend([RANGES[0].0, RANGES[1].0, 50, 0]);
    let pointer = |at: usize| {
        [
            at as u8,
            (at >> 8) as u8,
            (at >> 16) as u8,
            (at + (at >> 8) + (at >> 16)) as u8,
        ]
    };
    // Its three modes share their tables.
    file.extend([pointer(64); 3].concat());
    file.extend([0; 8]);
    for (range, (_, pace)) in RANGES.into_iter().enumerate() {
        let start = pointer(file.len());
        file[64 + 4 * range..][..4].copy_from_slice(&start);
        let codes = phases(levels, pace, extra).concat().concat();
        let bytes = Vec::from_iter(
            codes
                .chunks(4)
                .map(|four| four.iter().rev().fold(0, |byte, code| byte << 2 | code)),
        );
        for run in bytes
            .chunk_by(|a, b| a == b)
            .flat_map(|run| run.chunks(256))
        {
            match run {
                [lone] => file.extend([0xfc, *lone, 0xfc]),
                _ => file.extend([run[0], (run.len() - 1) as u8]),
            }
        }
        file.extend([0xff, 0]);
    }
    seal(&mut file);
    file
}

/// Writes `w.iwf` and its tables.
pub fn iwf(folder: &Path, version: u32) {
    let mut head =
        format!("[WAVEFORM]\n; Ours\nVERSION = {version}.0\nPREFIX = w\nMODES = 1\nTEMPS = 2\n");
    let mut mode = String::from("[MODE0]\nNAME = GC16\n");
    for (range, (from, pace)) in RANGES.into_iter().enumerate() {
        head += &format!("T{range}RANGE = {from}\nTB{range}FC = {}\n", 30 * pace);
        mode += &format!("T{range}TABLE = {range}\nT{range}FC = {}\n", 30 * pace);
        let line = |at: usize| {
            let codes = String::from_iter(
                codes(at / 16, at % 16, pace, 0)
                    .iter()
                    .map(|code| format!("{code},")),
            );
            format!("{0}:{0},{1},{codes}\r\n", at / 16, at % 16)
        };
        let name = if version == 1 {
            format!("w_M0_T{range}.csv")
        } else {
            format!("w_TB{range}.csv")
        };
        std::fs::write(folder.join(name), String::from_iter((0..256).map(line))).unwrap();
    }
    std::fs::write(folder.join("w.iwf"), head + &mode).unwrap();
}

/// With each phase driven for `microseconds`, if they are given.
pub fn json(microseconds: Option<f64>) -> String {
    let range = |(index, (_, pace)): (usize, (u8, usize))| json!({ "index": index, "phases": phases(32, pace, 0), "phase_times": microseconds.map(|time| vec![time; 30 * pace]) });
    json!({
        "temperature_ranges": { "range_bounds": [{ "from": 0, "to": 20 }, { "from": 20, "to": 50 }] },
        "modes": [{ "mode": 2, "ranges": Vec::from_iter(RANGES.into_iter().enumerate().map(range)) }],
    })
    .to_string()
}
