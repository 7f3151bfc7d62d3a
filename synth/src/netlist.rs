//! Counts the cells of a flattened Yosys netlist, stage by stage.

use std::collections::{BTreeMap, BTreeSet};

use cyclotome_constraints::Target;
use serde::Serialize;
use serde_json::Value;

/// The stage of what lies in the top module itself.
const TOP: &str = "top";

/// The cells of a core or of a stage.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Area {
    /// With those that carry chains and small memories take.
    pub luts: usize,
    /// Registers, without those inside a block RAM.
    pub flip_flops: usize,
    /// Block RAMs.
    pub rams: usize,
}

impl Area {
    pub(crate) fn total<'a>(parts: impl IntoIterator<Item = &'a Self>) -> Self {
        let add = |sum: Self, part: &Self| Self {
            luts: sum.luts + part.luts,
            flip_flops: sum.flip_flops + part.flip_flops,
            rams: sum.rams + part.rams,
        };
        parts.into_iter().fold(Self::default(), add)
    }
}

/// The line and the name of each module, by its file.
type Sources<'a> = BTreeMap<&'a str, Vec<(usize, &'a str)>>;

/// The module that has a place such as `rtl/x.v:12.5-14.9`.
fn module_at<'a>(place: &str, sources: &Sources<'a>) -> Option<&'a str> {
    let (file, span) = place.split_once(':')?;
    let line: usize = span.split('.').next()?.parse().ok()?;
    Some(sources.get(file)?.iter().rfind(|(start, _)| *start <= line)?.1)
}

/// The module in which a cell or a net was written.
fn home<'a>(item: &Value, sources: &Sources<'a>) -> Option<&'a str> {
    item["attributes"]["src"].as_str()?.split('|').find_map(|place| module_at(place, sources))
}

/// The label of the stage that a hierarchical name lies in. Engines and bare cores only hold stages.
fn instance(name: &str) -> Option<&str> {
    let level =
        name.split('.').find(|&level| !level.starts_with("u_engine") && level != "u_core")?;
    level.strip_prefix("u_").or(level.strip_prefix("g_"))
}

/// What a stage is called in the report.
fn label(stage: &str) -> &str {
    stage.split(['_', '.', '[']).next().unwrap_or(stage)
}

/// The stage of a place: what its module's name has after the top's.
fn stage_at<'a>(place: &str, top: &str, sources: &Sources<'a>) -> Option<&'a str> {
    let module = module_at(place, sources)?;
    let mut stage = module.strip_prefix(top)?.strip_prefix('_').unwrap_or(TOP);
    for holder in ["engine", "core"] {
        stage = stage
            .split_once('_')
            .filter(|split| split.0.starts_with(holder))
            .map_or(stage, |split| split.1);
    }
    Some(stage)
}

/// The line and the name of each module of a file.
fn modules(text: &str) -> Vec<(usize, &str)> {
    let lines = (1..).zip(text.lines());
    lines
        .filter_map(|(number, line)| {
            Some((number, line.strip_prefix("module ")?.split([' ', '(']).next()?))
        })
        .collect()
}

/// Mapping renames logic freely, but registers and memories still say where they come from.
/// Every other cell counts for the stage of the nearest such cell that it feeds.
pub(crate) fn stages<'a>(
    module: &Value,
    top: &str,
    files: impl Iterator<Item = (&'a str, &'a str)>,
    target: &Target,
) -> BTreeMap<String, Area> {
    let sources = files.map(|(path, text)| (path, modules(text))).collect();
    let cells: Vec<(&String, &Value)> = module["cells"].as_object().into_iter().flatten().collect();
    let nets = |cell: &Value, direction: &str| -> Vec<u64> {
        let ports = cell["connections"]
            .as_object()
            .into_iter()
            .flatten()
            .filter(|(port, _)| cell["port_directions"][port] == direction);
        ports.filter_map(|(_, bits)| bits.as_array()).flatten().filter_map(Value::as_u64).collect()
    };
    let drivers: BTreeMap<u64, usize> = cells
        .iter()
        .enumerate()
        .flat_map(|(i, cell)| nets(cell.1, "output").into_iter().map(move |net| (net, i)))
        .collect();

    let area = |cell: &Value| {
        let kind = cell["type"].as_str().unwrap_or_default();
        let is =
            |prefixes: &[&str]| usize::from(prefixes.iter().any(|prefix| kind.starts_with(prefix)));
        let luts = target
            .luts
            .iter()
            .find(|(prefix, _)| kind.starts_with(prefix))
            .map_or(0, |&(_, luts)| luts);
        Area { luts, flip_flops: is(target.flip_flops), rams: is(target.rams) }
    };
    // Many stages use the same modules, so a register's stage is best told by the names of its net.
    let mut aliases: BTreeMap<u64, Vec<(Option<&str>, &str)>> = BTreeMap::new();
    for (name, net) in module["netnames"].as_object().into_iter().flatten() {
        let Some(stage) = name.rsplit_once('.').and_then(|path| instance(path.0)) else { continue };
        for bit in net["bits"].as_array().into_iter().flatten().filter_map(Value::as_u64) {
            aliases.entry(bit).or_default().push((home(net, &sources), stage));
        }
    }
    let labels = BTreeSet::from_iter(aliases.values().flatten().map(|alias| label(alias.1)));
    let own_stage = |(name, cell): &(&String, &Value)| {
        let from_file = || {
            let places = cell["attributes"]["src"].as_str()?.split('|');
            let mut stages = places.filter_map(|place| stage_at(place, top, &sources));
            stages.clone().find(|&stage| stage != TOP).or(stages.next())
        };
        let named = nets(cell, "output")
            .first()
            .and_then(|net| aliases.get(net))
            .map_or(&[][..], Vec::as_slice);
        let at_home =
            || named.iter().find(|alias| alias.0 == home(cell, &sources)).map(|alias| alias.1);
        let of_stage =
            || from_file().filter(|&stage| stage == TOP || labels.contains(label(stage)));
        let is_memory =
            cell["type"].as_str().is_some_and(|kind| kind.contains("DP") || kind.contains("RAM"));
        let stage = if area(cell).flip_flops > 0 {
            at_home().or_else(of_stage).or(named.first().map(|alias| alias.1))
        } else {
            instance(name).filter(|_| is_memory)
        };
        stage.map(|stage| label(stage).to_owned())
    };
    let mut stages: Vec<Option<String>> = cells.iter().map(own_stage).collect();
    let mut queue: std::collections::VecDeque<usize> =
        (0..cells.len()).filter(|&i| stages[i].is_some()).collect();
    while let Some(i) = queue.pop_front() {
        for &driver in nets(cells[i].1, "input").iter().filter_map(|net| drivers.get(net)) {
            if stages[driver].is_none() {
                stages[driver] = stages[i].clone();
                queue.push_back(driver);
            }
        }
    }

    let mut areas: BTreeMap<String, Area> = BTreeMap::new();
    for (stage, (_, cell)) in
        stages.into_iter().zip(&cells).filter(|(_, cell)| area(cell.1) != Area::default())
    {
        let sum = areas.entry(stage.unwrap_or(TOP.into())).or_default();
        *sum = Area::total([&*sum, &area(cell)]);
    }
    areas
}
