use crate::architecture::Architecture;
use crate::manifest::Manifest;
pub(crate) fn files(_: &Architecture, _: &Manifest, _: &str) -> Vec<(String, String)> {
    vec![]
}
