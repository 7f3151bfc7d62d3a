//! Writes a generated folder: all or nothing, and never at the cost of a file of the user's.
//! What a killed writer leaves, the next one mends.

use std::collections::BTreeMap;
use std::fs;
use std::path::{Path, PathBuf};

use serde::Deserialize;
use serde_json::Value;
use sha2::{Digest, Sha256};

use super::manifest::{MANIFEST, Manifest};
use crate::error::{Error, Result};

/// How the name of a folder starts in which files wait to be swapped in.
const STAGE: &str = ".cyclotome-";

/// The SHA-256 of some bytes, in hex.
pub fn digest(bytes: impl AsRef<[u8]>) -> String {
    Sha256::digest(bytes).iter().map(|byte| format!("{byte:02x}")).collect()
}

/// The key of a manifest that has the digest of all its other text.
const SEAL: &str = "sha256";

fn text(manifest: &Value) -> String {
    format!("{manifest:#}\n")
}

fn sealed(mut manifest: Value) -> String {
    manifest[SEAL] = digest(text(&manifest)).into();
    text(&manifest)
}

/// Whether a manifest is as it was written. One of an earlier release has no seal, and passes if it
/// has the layout that is written and no key that is not.
fn is_unedited(bytes: &[u8]) -> bool {
    fn within(part: &Value, whole: &Value) -> bool {
        part.as_object().is_none_or(|keys| {
            keys.iter().all(|(key, part)| whole.get(key).is_some_and(|whole| within(part, whole)))
        })
    }
    let Ok(Value::Object(mut keys)) = serde_json::from_slice(bytes) else { return false };
    let (seal, manifest) = (keys.shift_remove(SEAL), Value::Object(keys));
    match seal {
        Some(_) => sealed(manifest).as_bytes() == bytes,
        None => {
            let known = Manifest::deserialize(&manifest).map(|read| serde_json::json!(read));
            text(&manifest).as_bytes() == bytes
                && known.is_ok_and(|known| within(&manifest, &known))
        }
    }
}

/// For each path, the digests of what cyclotome may have written there.
type Ours = BTreeMap<String, Vec<String>>;

/// Writes `files` and their manifest. Returns the copies that were kept of edited files.
pub(crate) fn write(
    folder: &Path,
    files: &BTreeMap<String, String>,
    manifest: &Manifest,
) -> Result<Vec<PathBuf>> {
    let written = files.iter().map(|(path, text)| (path.clone(), digest(text))).collect();
    let manifest = sealed(serde_json::json!(Manifest { written, ..manifest.clone() }));
    let new: Vec<(&str, &str)> = files
        .iter()
        .map(|(path, text)| (path.as_str(), text.as_str()))
        .chain([(MANIFEST, manifest.as_str())])
        .collect();

    let mut change = Change::default();
    let outcome = change.create_folder(folder).and_then(|()| {
        // With the lock held, any stage in the folder was left by a writer that is dead.
        let _alone = fs::File::open(folder).inspect(|folder| drop(fs4::FileExt::lock(folder)));
        let abandoned = abandoned_stages(folder);
        let old = ours(folder, &abandoned)?;
        let foreign = |&&(name, text): &&(&str, &str)| {
            name != MANIFEST
                && !old.contains_key(name)
                && folder.join(name).symlink_metadata().is_ok()
                && fs::read(folder.join(name)).ok().as_deref() != Some(text.as_bytes())
        };
        if let Some((name, _)) = new.iter().find(foreign) {
            return Err(in_the_way(folder, name, ""));
        }

        // Everything is staged first, so that a full disk changes nothing; then only renames remain.
        let stage = tempfile::Builder::new()
            .prefix(STAGE)
            .tempdir_in(folder)
            .map_err(|cause| Error::file(folder, cause))?;
        let kept = change.replace(folder, stage.path(), &old, &new).inspect_err(|_| {
            change.renames.iter().rev().for_each(|(from, to)| drop(fs::rename(to, from)));
        })?;
        abandoned.iter().for_each(|stage| drop(fs::remove_dir_all(stage)));
        let parents = old.keys().filter_map(|name| name.rsplit_once('/'));
        change.folders.extend(parents.map(|(parent, _)| folder.join(parent)));
        Ok(kept)
    });
    // Only empty folders go: ours after a failure, or those that held nothing but stale files.
    change.folders.into_iter().rev().for_each(|path| drop(fs::remove_dir(path)));
    outcome
}

/// The stages of writers that were killed. One that holds anything else is not ours to remove.
fn abandoned_stages(folder: &Path) -> Vec<PathBuf> {
    let entries = |folder: &Path| folder.read_dir().into_iter().flatten().flatten();
    let staged = |file: fs::DirEntry| {
        let name = file.file_name().to_string_lossy().into_owned();
        let number = name.strip_prefix("new").or(name.strip_prefix("old"));
        number.is_some_and(|number| number.parse::<usize>().is_ok())
    };
    entries(folder)
        .filter(|entry| entry.file_name().to_string_lossy().starts_with(STAGE))
        .filter(|entry| entry.file_type().is_ok_and(|kind| kind.is_dir()))
        .map(|entry| entry.path())
        .filter(|stage| entries(stage).all(staged))
        .collect()
}

/// What the folder's manifest lists, and those of abandoned stages. A stage has the new manifest
/// from before the first rename to the last, and the old one once that has left the folder.
fn ours(folder: &Path, stages: &[PathBuf]) -> Result<Ours> {
    let current = folder.join(MANIFEST).symlink_metadata().is_ok().then(|| {
        Manifest::read(folder).map_err(|cause| in_the_way(folder, MANIFEST, &format!(" ({cause})")))
    });
    let staged = stages.iter().flat_map(|stage| stage.read_dir().into_iter().flatten().flatten());
    let staged = staged.filter_map(|file| Manifest::read_file(&file.path()).ok());
    let mut ours = Ours::new();
    for (name, digest) in current.transpose()?.into_iter().chain(staged).flat_map(|it| it.written) {
        ours.entry(name).or_default().push(digest);
    }
    Ok(ours)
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
        old: &Ours,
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
            let unedited = |bytes: Vec<u8>| match name {
                MANIFEST => is_unedited(&bytes),
                _ => old[name].contains(&digest(bytes)),
            };
            if fs::read(&path).is_ok_and(unedited) {
                self.rename(path, stage.join(format!("old{i}")))?;
            } else {
                let copy = (1..)
                    .map(|n| folder.join(format!("{name}.edited{n}")))
                    .find(|copy| copy.symlink_metadata().is_err());
                kept.extend(copy.clone());
                if name == MANIFEST {
                    // The next writer learns from the stage which files were ours, if this one is killed.
                    fs::copy(&path, stage.join(format!("old{i}")))
                        .map_err(|cause| Error::file(&path, cause))?;
                }
                self.rename(path, copy.expect("some number is free"))?;
            }
        }
        new.iter().enumerate().try_for_each(|(i, (name, _))| {
            self.rename(stage.join(format!("new{i}")), folder.join(name))
        })?;
        Ok(kept)
    }
}
