//! Imports run one way: no files of a crate depend on each other in a circle.

use std::collections::{BTreeMap, BTreeSet};
use std::path::Path;

use syn::punctuated::Punctuated;
use syn::visit::{self, Visit};

use crate::common::*;

type Names = Vec<String>;

/// The paths in one file.
#[derive(Default)]
struct Paths {
    /// What `use` brings in, by its name here.
    imported: BTreeMap<String, Names>,
    mentioned: Vec<Names>,
}

impl Paths {
    fn import(&mut self, above: &[String], tree: &syn::UseTree) {
        let with = |name: &syn::Ident| [above, &[name.to_string()]].concat();
        let (name, path) = match tree {
            syn::UseTree::Path(path) => return self.import(&with(&path.ident), &path.tree),
            syn::UseTree::Group(group) => {
                return group.items.iter().for_each(|tree| self.import(above, tree));
            }
            syn::UseTree::Glob(_) => return self.mentioned.push(above.to_vec()),
            syn::UseTree::Name(name) if name.ident == "self" => {
                (above[above.len() - 1].clone(), above.to_vec())
            }
            syn::UseTree::Name(name) => (name.ident.to_string(), with(&name.ident)),
            syn::UseTree::Rename(name) => (name.rename.to_string(), with(&name.ident)),
        };
        self.mentioned.push(path.clone());
        self.imported.insert(name, path);
    }
}

impl Visit<'_> for Paths {
    fn visit_item_use(&mut self, item: &syn::ItemUse) {
        self.import(&[], &item.tree);
    }

    /// Unit tests may use anything.
    fn visit_item_mod(&mut self, item: &syn::ItemMod) {
        if item.ident != "tests" {
            visit::visit_item_mod(self, item);
        }
    }

    /// `pub(super)` names a module without using it.
    fn visit_visibility(&mut self, _: &syn::Visibility) {}

    fn visit_path(&mut self, path: &syn::Path) {
        if path.segments.len() > 1 {
            self.mentioned.push(path.segments.iter().map(|part| part.ident.to_string()).collect());
        }
        visit::visit_path(self, path);
    }

    fn visit_macro(&mut self, call: &syn::Macro) {
        self.visit_path(&call.path);
        let arguments = Punctuated::<syn::Expr, syn::Token![,]>::parse_terminated;
        for argument in call.parse_body_with(arguments).into_iter().flatten() {
            self.visit_expr(&argument);
        }
    }
}

/// The files of a source folder, by the path of their module.
struct Crate(BTreeMap<Names, Paths>);

impl Crate {
    fn read(folder: &Path, root: &str) -> Self {
        let mut modules = BTreeMap::new();
        for (name, bytes) in files(folder) {
            let path: Names = match name.strip_suffix(".rs") {
                Some(stem) if stem == root => Vec::new(),
                Some("lib" | "main") | None => continue,
                Some(stem) if stem.ends_with("tests") => continue,
                Some(stem) => stem.trim_end_matches("/mod").split('/').map(String::from).collect(),
            };
            let mut paths = Paths::default();
            paths.visit_file(&syn::parse_file(&String::from_utf8(bytes).unwrap()).unwrap());
            modules.insert(path, paths);
        }
        Self(modules)
    }

    /// The module that defines what a path names, through any re-exports. `None` for another crate.
    fn resolve(&self, from: &[String], path: &[String]) -> Option<Names> {
        let mut at = from.to_vec();
        for (index, name) in path.iter().enumerate() {
            let child = [&at[..], std::slice::from_ref(name)].concat();
            match name.as_str() {
                "crate" => at.clear(),
                "super" => drop(at.pop()),
                "self" => {}
                _ if self.0.contains_key(&child) => at = child,
                _ => {
                    return match self.0[&at].imported.get(name).filter(|to| to[0] != *name) {
                        Some(to) => self.resolve(&at, &[to, &path[index + 1..]].concat()),
                        None => (index > 0).then_some(at),
                    };
                }
            }
        }
        Some(at)
    }

    /// The imports that lie on a circle, or between two.
    fn circles(&self) -> BTreeSet<(String, String)> {
        let mut edges = BTreeSet::new();
        for (from, paths) in &self.0 {
            let used = paths.mentioned.iter().filter_map(|path| self.resolve(from, path));
            edges.extend(used.filter(|to| to != from).map(|to| (from.join("::"), to.join("::"))));
        }
        loop {
            let (users, used): (BTreeSet<_>, BTreeSet<_>) = edges.iter().cloned().unzip();
            let before = edges.len();
            edges.retain(|(from, to)| used.contains(from) && users.contains(to));
            if edges.len() == before {
                return edges;
            }
        }
    }
}

#[test]
fn no_crate_has_a_circle() {
    let members = root().read_dir().unwrap().map(|entry| entry.unwrap().path());
    let members = members.filter(|folder| folder.join("src/lib.rs").exists());
    let mut crates = Vec::from_iter(members.map(|folder| (folder, "lib")));
    assert!(crates.len() >= 7);
    crates.extend([(root().into(), "lib"), (root().into(), "main")]);
    let circles = crates.iter().map(|(at, top)| (at, Crate::read(&at.join("src"), top).circles()));
    let circles = Vec::from_iter(circles.filter(|found| !found.1.is_empty()));
    assert!(circles.is_empty(), "{circles:?}");
}

/// Otherwise the workspace builds, and a crate that depends on it does not.
#[test]
fn templates_are_declared_in_the_folder_of_their_macro() {
    let sources = files(&root().join("rtl_templates/src"));
    let users =
        sources.iter().filter(|file| String::from_utf8_lossy(file.1).contains("templates! {"));
    let depths = BTreeSet::from_iter(users.map(|file| Path::new(file.0).components().count()));
    assert_eq!(depths, [1].into());
}

#[test]
fn a_circle_is_seen_through_a_re_export_and_inside_a_macro() {
    let folder = Folder::new();
    folder.write("lib.rs", "mod a; mod b; pub use a::A;");
    folder.write("a/mod.rs", "mod inner; pub use inner::A;");
    folder.write("a/inner.rs", "pub struct A; fn f() { print!(\"{}\", crate::b::B); }");
    folder.write("b.rs", "pub const B: u8 = 0;");
    assert!(Crate::read(&folder.path(""), "lib").circles().is_empty());
    folder.write("b.rs", "use crate::A; pub const B: u8 = 0;");
    let expected = [("a::inner", "b"), ("b", "a::inner")].map(|(a, b)| (a.into(), b.into()));
    assert_eq!(Crate::read(&folder.path(""), "lib").circles(), expected.into());
}
