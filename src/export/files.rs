//! Writes a set of files, all or none.

use std::fs;
use std::io::{Error, ErrorKind, Result};
use std::path::{Component, Path, PathBuf};

/// Writes `files`, whose names are relative, into `dir`, and creates the folders they need.
///
/// Every file is staged first, so a failure leaves earlier output as it was.
pub fn write_files(dir: &Path, files: &[(impl AsRef<Path>, impl AsRef<[u8]>)]) -> Result<()> {
    let dir = if dir.as_os_str().is_empty() {
        Path::new(".")
    } else {
        dir
    };
    if dir.is_file() {
        let error = Error::new(
            ErrorKind::NotADirectory,
            "it is a file, and a folder is needed",
        );
        return Err(about(dir, error));
    }
    fs::create_dir_all(dir).map_err(|error| about(dir, error))?;
    let stage = tempfile::Builder::new()
        .prefix(".rowscan-")
        .tempdir_in(dir)
        .map_err(|error| about(dir, error))?;
    let mut swaps = Vec::new();
    for (index, (name, content)) in files.iter().enumerate() {
        let swap = Swap {
            target: dir.join(name),
            new: stage.path().join(format!("new{index}")),
            old: stage.path().join(format!("old{index}")),
        };
        swap.prepare(name.as_ref(), content.as_ref())
            .map_err(|error| about(&swap.target, error))?;
        swaps.push(swap);
    }
    for (index, swap) in swaps.iter().enumerate() {
        if let Err(error) = swap.commit() {
            let stuck = swaps[..=index]
                .iter()
                .rev()
                .filter(|swap| swap.undo().is_err())
                .count();
            let error = about(&swap.target, error);
            if stuck == 0 {
                return Err(error);
            }
            let kept = stage.keep();
            return Err(Error::new(
                error.kind(),
                format!("{error}; earlier files are kept in {}", kept.display()),
            ));
        }
    }
    Ok(())
}

struct Swap {
    target: PathBuf,
    new: PathBuf,
    old: PathBuf,
}

impl Swap {
    fn prepare(&self, name: &Path, content: &[u8]) -> Result<()> {
        if !name
            .components()
            .all(|part| matches!(part, Component::Normal(_)))
        {
            return Err(Error::new(
                ErrorKind::InvalidInput,
                "the name leaves the output folder",
            ));
        }
        if self.target.is_dir() {
            return Err(Error::new(
                ErrorKind::IsADirectory,
                "a folder has that name",
            ));
        }
        fs::write(&self.new, content)
    }

    fn commit(&self) -> Result<()> {
        if let Some(folder) = self.target.parent() {
            fs::create_dir_all(folder)?;
        }
        // A link keeps the old file in place until the new one replaces it.
        if self.target.symlink_metadata().is_ok() {
            fs::hard_link(&self.target, &self.old)
                .or_else(|_| fs::rename(&self.target, &self.old))?;
        }
        fs::rename(&self.new, &self.target)
    }

    fn undo(&self) -> Result<()> {
        if self.old.symlink_metadata().is_ok() {
            fs::rename(&self.old, &self.target)
        } else if self.new.exists() {
            Ok(())
        } else {
            fs::remove_file(&self.target)
        }
    }
}

fn about(path: &Path, error: Error) -> Error {
    Error::new(
        error.kind(),
        format!("cannot write {}: {error}", path.display()),
    )
}
