//! The generated Python module and `rowscan send --raw-video`, talking to `rowscan sim --serve`.

use std::io::Write;
use std::process::Stdio;
use std::sync::atomic::{AtomicUsize, Ordering};

use image::{Rgb, RgbImage};
use nix::sys::signal::Signal;
use wait4::Wait4;

use crate::cli::{Ran, assert_mentions};
use crate::kit::*;
use crate::served::Served;
use crate::tools::{python, run, tool};

const SMALL: &str = r#"panel.model = "LS011B7DH03""#;
const MONITOR: &str = "panel = { kind = 'vga', width = 40, height = 12, pixel_clock = '6 MHz', \
    h_front_porch = 8, h_sync = 8, h_back_porch = 8, v_front_porch = 1, v_sync = 1, v_back_porch = 1 }";

/// In `colour`, each channel is full or empty.
fn speckles(seed: u64, (width, height): (u32, u32), colour: bool) -> RgbImage {
    let mut random = fastrand::Rng::with_seed(seed);
    RgbImage::from_fn(width, height, |_, _| {
        let levels = [(); 3].map(|()| 255 * u8::from(random.bool()));
        Rgb(if colour { levels } else { [levels[0]; 3] })
    })
}

#[test]
fn the_python_module_shows_pillow_images_over_a_lossy_line() {
    let program = "import sys, core_draw\nfrom PIL import Image
display = core_draw.Display(core_draw.SerialBus(sys.argv[1], timeout=8))
for name in '012': display.show(Image.open(name + '.png'))";
    for (panel, size, colour) in [
        (SMALL.into(), (160, 68), false),
        (
            format!("{MONITOR}\npixels = {{ format = 'rgb565', buffers = 2 }}"),
            (40, 12),
            true,
        ),
        (
            format!("{MONITOR}\npixels.format = 'rgb332'"),
            (40, 12),
            true,
        ),
        (
            format!("{MONITOR}\npixels.palette = ['#f00', '#fff', '#000']"),
            (40, 12),
            false,
        ),
    ] {
        let mut board = Served::new(&panel, UART);
        board.desk.ok("generate core.toml --out .");
        let pictures = [1, 2, 1].map(|seed| speckles(seed, size, colour));
        for (k, picture) in pictures.iter().enumerate() {
            picture.save(board.desk.path(&format!("{k}.png"))).unwrap();
        }
        let fault = |to_board, k, byte| (!(colour && to_board && k == 300)).then_some(byte);
        board.through(fault, |port| {
            run(python()
                .args(["-c", program, port])
                .current_dir(board.desk.path("")))
        });
        assert!(board.stop(Signal::SIGTERM) == pictures[2], "{panel}");
    }
}

#[test]
fn the_python_module_restores_the_palette_and_reads_photos_as_send_does() {
    // A 16-bit picture, dark at its left, that the camera was held upside down for.
    let program = "import sys, core_draw\nfrom PIL import Image
photo, exif = Image.new('I;16', (40, 12), 0xFFFF), Image.Exif()
photo.paste(Image.new('I;16', (10, 12), 0x0100))
exif[0x112] = 3
photo.save('photo.png', exif=exif)
core_draw.connect(sys.argv[1]).show(Image.open('photo.png'))";
    let mut board = Served::new(
        &format!("{MONITOR}\npixels.palette = ['#fff', '#000']"),
        UART,
    );
    let blue = RgbImage::from_pixel(40, 12, Rgb([0, 0, 255]));
    blue.save(board.desk.path("blue.png")).unwrap();
    board.desk.ok("generate core.toml --out .");
    board.desk.ok(&format!(
        "send core.toml --port {} --timeout 60s --image blue.png --choose-palette",
        board.port
    ));
    run(python()
        .args(["-c", program, &board.port])
        .current_dir(board.desk.path("")));
    let upright = RgbImage::from_fn(40, 12, |x, _| Rgb([if x < 30 { 255 } else { 0 }; 3]));
    assert!(board.stop(Signal::SIGTERM) == upright);
}

fn play(board: &Served, port: &str, flags: &str, frames: &[RgbImage]) -> Ran {
    let command = format!("send core.toml --port {port} --timeout 60s --raw-video {flags}");
    board.desk.piped(
        &command,
        Vec::from_iter(frames.iter().flat_map(|frame| frame.iter().copied())),
    )
}

#[test]
fn video_sends_only_what_changed_even_where_it_is_dithered() {
    let mut board = Served::new(SMALL, UART);
    let frames = Vec::from_iter((0..5).map(|k| {
        let is_ball = |x: u32, y: u32| (8 * k..8 * k + 8).contains(&x) && (20..28).contains(&y);
        RgbImage::from_fn(160, 68, |x, y| {
            Rgb([if is_ball(x, y) { 0 } else { 40 + x as u8 }; 3])
        })
    }));
    let said = play(&board, &board.port, "160x68 --fps 5", &frames).success();
    let written: u32 = said
        .split_once("Wrote ")
        .unwrap()
        .1
        .split(' ')
        .next()
        .unwrap()
        .parse()
        .unwrap();
    let whole = 32 * 67 + 20;
    assert!(
        said.contains("of 5 frames") && (whole..=whole + 4 * 8 * 2).contains(&written),
        "{said}"
    );
    let picture = board.stop(Signal::SIGTERM);
    let white = |left: u32, top: u32| {
        (0..64)
            .filter(|k| picture[(left + k % 8, top + k / 8)][0] > 0)
            .count()
    };
    // Levels 44 and 196 of 255, and the ball.
    assert_eq!(
        [white(0, 20), white(152, 40), white(32, 20)].map(|count| count / 2),
        [5, 24, 0]
    );
}

#[test]
fn a_long_stream_drops_frames_ends_on_its_last_and_takes_no_more_memory() {
    let mut board = Served::new(SMALL, UART);
    let frames = [1, 2, 3].map(|seed| speckles(seed, (160, 68), false));
    let sent = AtomicUsize::new(0);
    let count = |to_board: bool, _, byte| {
        sent.fetch_add(to_board.into(), Ordering::Relaxed);
        Some(byte)
    };
    let peaks = [30, 6000].map(|length| {
        board.through(count, |port| {
            let mut command = board.desk.command(&format!(
                "send core.toml --port {port} --timeout 60s --raw-video 160x68"
            ));
            let mut sender = command
                .stdin(Stdio::piped())
                .stdout(Stdio::null())
                .spawn()
                .unwrap();
            let mut pipe = sender.stdin.take().unwrap();
            (0..length).for_each(|k| pipe.write_all(&frames[k % 3]).unwrap());
            drop(pipe);
            let ended = sender.wait4().unwrap();
            assert!(ended.status.success());
            ended.rusage.maxrss
        })
    });
    // The long one is 196 MB, and 13 MB on the line if no frame is dropped.
    assert!(peaks[1] < peaks[0] + (8 << 20), "{peaks:?}");
    assert!(sent.into_inner() < 3 << 20);
    assert!(board.stop(Signal::SIGTERM) == frames[2]);
}

#[test]
fn a_stream_of_the_wrong_shape_is_named() {
    let board = Served::new(SMALL, UART);
    let frame = [RgbImage::new(16, 10)];
    for (flags, status, said) in [
        ("16x9", 1, "ends 48 bytes into frame 2"),
        ("32x10", 1, "-s 32x10 -pix_fmt rgb24"),
        ("16by10", 2, "as in 400x240"),
        ("16x10 --fps 0", 2, "give a rate"),
    ] {
        let ran = play(&board, &board.port, flags, &frame);
        assert_eq!(ran.status, Some(status));
        assert_mentions(&ran.stderr, &[said]);
    }
}

#[test]
#[ignore = "slow: tools/setup --slow installs ffmpeg"]
fn ffmpeg_plays() {
    let mut board = Served::new(
        &format!("{MONITOR}\npixels = {{ format = 'rgb888', buffers = 2 }}"),
        UART,
    );
    let film = |more: &str| {
        let mut command = tool("ffmpeg");
        let arguments = format!(
            "-v error {more} -f lavfi -i testsrc=size=40x12:rate=10:duration=2 -pix_fmt rgb24 -f rawvideo -"
        );
        command
            .args(arguments.split_whitespace())
            .stdout(Stdio::piped());
        command
    };
    let mut player = film("-re").spawn().unwrap();
    let mut command = board.desk.command(&format!(
        "send core.toml --port {} --raw-video 40x12",
        board.port
    ));
    assert_mentions(
        &Ran::of(command.stdin(player.stdout.take().unwrap())).success(),
        &["of 20 frames"],
    );
    assert!(player.wait().unwrap().success());
    let all = film("").output().unwrap().stdout;
    let picture = board.stop(Signal::SIGTERM);
    // The monitor has four bits of each colour.
    assert!(
        picture
            .iter()
            .zip(&all[19 * 40 * 12 * 3..])
            .all(|(shown, &sent)| shown.abs_diff(sent) <= 17)
    );
}
