//! Writes a generated folder: all or nothing, and never at the cost of a file of the user's.

use std::collections::BTreeMap;
use std::fs;
use std::path::{Path, PathBuf};

use sha2::{Digest, Sha256};

use crate::error::{Error, Result};
use crate::manifest::{MANIFEST, Manifest};

/// The SHA-256 of some bytes, in hex.
pub fn digest(bytes: impl AsRef<[u8]>) -> String {
    Sha256::digest(bytes).iter().map(|byte| format!("{byte:02x}")).collect()
}

/// Writes `files` and their manifest. Returns the copies that were kept of edited files.
pub(crate) fn write(
    folder: &Path,
    files: &BTreeMap<String, String>,
    manifest: &Manifest,
) -> Result<Vec<PathBuf>> {
    let written = files.iter().map(|(path, text)| (path.clone(), digest(text))).collect();
    let manifest = serde_json::to_string_pretty(&Manifest { written, ..manifest.clone() })
        .expect("a manifest is plain data")
        + "\n";
    let new: Vec<(&str, &str)> = files
        .iter()
        .map(|(path, text)| (path.as_str(), text.as_str()))
        .chain([(MANIFEST, manifest.as_str())])
        .collect();
    let old = match folder.join(MANIFEST).symlink_metadata() {
        Ok(_) => {
            Manifest::read(folder)
                .map_err(|cause| in_the_way(folder, MANIFEST, &format!(" ({cause})")))?
                .written
        }
        Err(_) => BTreeMap::new(),
    };
    for &(name, text) in
        new.iter().filter(|(name, _)| *name != MANIFEST && !old.contains_key(*name))
    {
        if folder.join(name).symlink_metadata().is_ok()
            && fs::read(folder.join(name)).ok().as_deref() != Some(text.as_bytes())
        {
            return Err(in_the_way(folder, name, ""));
        }
    }

    // Everything is staged first, so that a full disk changes nothing; then only renames remain.
    let mut change = Change::default();
    let outcome = change.create_folder(folder).and_then(|()| {
        let stage = tempfile::Builder::new()
            .prefix(".cyclotome-")
            .tempdir_in(folder)
            .map_err(|cause| Error::file(folder, cause))?;
        let outcome = change.replace(folder, stage.path(), &old, &new);
        if outcome.is_err() {
            change.renames.iter().rev().for_each(|(from, to)| drop(fs::rename(to, from)));
        }
        outcome
    });
    // Only empty folders go: ours after a failure, or those that held nothing but stale files.
    let emptied =
        old.keys().filter_map(|name| name.rsplit_once('/')).map(|(parent, _)| folder.join(parent));
    emptied.chain(change.folders.into_iter().rev()).for_each(|path| drop(fs::remove_dir(path)));
    outcome
}

fn in_the_way(folder: &Path, name: &str, detail: &str) -> Error {
    Error::file(
        &folder.join(name),
        format!(
            "cyclotome did not write this file{detail} and will not overwrite it; move it, or choose another folder"
        ),
    )
}

/// What has been done so far, so that it can be undone.
#[derive(Default)]
struct Change {
    folders: Vec<PathBuf>,
    renames: Vec<(PathBuf, PathBuf)>,
}

impl Change {
    fn create_folder(&mut self, folder: &Path) -> Result<()> {
        let missing: Vec<&Path> = folder.ancestors().take_while(|path| !path.exists()).collect();
        self.folders.extend(missing.into_iter().rev().map(Path::to_path_buf));
        fs::create_dir_all(folder)
            .map_err(|cause| Error::file(folder, format!("cannot be made a folder: {cause}")))
    }

    fn rename(&mut self, from: PathBuf, to: PathBuf) -> Result<()> {
        self.create_folder(to.parent().unwrap_or(&to))?;
        fs::rename(&from, &to).map_err(|cause| Error::file(&to, cause))?;
        self.renames.push((from, to));
        Ok(())
    }

    fn replace(
        &mut self,
        folder: &Path,
        stage: &Path,
        old: &BTreeMap<String, String>,
        new: &[(&str, &str)],
    ) -> Result<Vec<PathBuf>> {
        for (i, (name, text)) in new.iter().enumerate() {
            fs::write(stage.join(format!("new{i}")), text)
                .map_err(|cause| Error::file(&folder.join(name), cause))?;
        }
        let mut kept = Vec::new();
        for (i, name) in old.keys().map(String::as_str).chain([MANIFEST]).enumerate() {
            let path = folder.join(name);
            if path.symlink_metadata().is_err() {
                continue;
            }
            if name == MANIFEST
                || fs::read(&path).is_ok_and(|bytes| Some(&digest(bytes)) == old.get(name))
            {
                self.rename(path, stage.join(format!("old{i}")))?;
            } else {
                let copy = (1..)
                    .map(|n| folder.join(format!("{name}.edited{n}")))
                    .find(|copy| copy.symlink_metadata().is_err());
                kept.extend(copy.clone());
                self.rename(path, copy.expect("some number is free"))?;
            }
        }
        new.iter().enumerate().try_for_each(|(i, (name, _))| {
            self.rename(stage.join(format!("new{i}")), folder.join(name))
        })?;
        Ok(kept)
    }
}
