//! What a long job is doing, on standard error.

use std::io::{IsTerminal, Write};
use std::sync::mpsc::{self, RecvTimeoutError, Sender};
use std::thread::{self, JoinHandle};
use std::time::{Duration, Instant};

use indicatif::{ProgressBar, ProgressStyle};

/// A job that ends sooner than this shows nothing.
const QUIET: Duration = Duration::from_millis(500);
/// The time between lines in a log.
const LOG_EVERY: Duration = Duration::from_secs(3);

/// A spinner on a terminal, and elsewhere a line now and then. It ends when dropped.
pub struct Progress {
    messages: Option<Sender<String>>,
    shower: Option<JoinHandle<()>>,
}

impl Progress {
    pub fn new() -> Self {
        let (messages, inbox) = mpsc::channel::<String>();
        let shower = thread::spawn(move || {
            let (start, mut message, mut logged) = (Instant::now(), String::new(), Duration::ZERO);
            let spinner = ProgressBar::new_spinner();
            if let Ok(style) = ProgressStyle::with_template("{spinner} {elapsed} {wide_msg}") {
                spinner.set_style(style);
            }
            loop {
                match inbox.recv_timeout(Duration::from_millis(100)) {
                    Ok(news) => message = news,
                    Err(RecvTimeoutError::Timeout) => {}
                    Err(RecvTimeoutError::Disconnected) => break spinner.finish_and_clear(),
                }
                let elapsed = start.elapsed();
                if std::io::stderr().is_terminal() && elapsed > QUIET {
                    spinner.set_message(message.clone());
                    spinner.tick();
                } else if elapsed > logged + LOG_EVERY {
                    logged = elapsed;
                    let _ = writeln!(std::io::stderr(), "{} s: {message}", elapsed.as_secs());
                }
            }
        });
        Self {
            messages: Some(messages),
            shower: Some(shower),
        }
    }

    /// Says what the job is doing now.
    pub fn set(&self, message: String) {
        if let Some(messages) = &self.messages {
            let _ = messages.send(message);
        }
    }
}

impl Drop for Progress {
    fn drop(&mut self) {
        self.messages = None;
        if let Some(shower) = self.shower.take() {
            let _ = shower.join();
        }
    }
}
