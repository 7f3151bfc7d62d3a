//! The shift bound of van Lint and Wilson.
//!
//! An independent set bounds the weight of the words whose zeros are *exactly* known. A codeword
//! may have more zeros than its code, so wherever a set relies on c(α^b) ≠ 0 the proof branches:
//! in the other case b's coset joins the zeros and the search starts again.

use std::cmp::Reverse;
use std::collections::{BTreeMap, BTreeSet};

use rustc_hash::FxHashMap;

use super::budget::Budget;
use super::certificate::{Certificate, Lemma, Link, Proof};
use super::{Bound, verify};
use crate::zeros::Zeros;

/// How many independent sets are compared for the one with the fewest new branches.
const CANDIDATES: usize = 48;
/// The deepest nesting of cases, and the largest set; both recurse.
const MAX_DEPTH: usize = 200;

pub(super) fn search(zeros: &Zeros, hartmann_tzeng: &Bound) -> Bound {
    let proof = Proof::Direct(hartmann_tzeng.certificate.clone().into());
    let lemmas = vec![Lemma { zeros: zeros.leaders().to_vec(), proof }];
    let mut best = Bound::new(
        hartmann_tzeng.value,
        Certificate::Shift { weight: hartmann_tzeng.value, lemmas },
    );
    let mut prover = Prover::new(zeros);
    for weight in best.value + 1..=zeros.elements().len() + 1 {
        let Some(certificate) = prover.certificate(zeros, weight) else { break };
        best = Bound::new(weight, certificate);
    }
    Bound { complete: prover.budget.sufficed(), ..best }
}

/// Some of the zeros that are enough to prove this distance, if the search finds a proof.
pub(crate) fn sufficient(zeros: &Zeros, distance: usize) -> Option<Zeros> {
    let certificate = Prover::new(zeros).certificate(zeros, distance)?;
    let Certificate::Shift { lemmas, .. } = &certificate else { return None };
    let enough = Zeros::new(zeros.q(), zeros.n(), lemmas.last()?.zeros.iter().copied());
    (verify(zeros.q(), enough.marks(), &certificate)? >= distance).then_some(enough)
}

struct Prover {
    weight: usize,
    steps: Vec<usize>,
    /// The least element of each exponent's coset.
    leader: Vec<usize>,
    lemmas: Vec<Lemma>,
    /// Scratch space, all zero between uses.
    counts: Vec<u32>,
    budget: Budget,
}

/// The state of one search for independent sets.
#[derive(Default)]
struct Sets {
    /// The elements chosen after the first, which is 0.
    chosen: Vec<usize>,
    found: Vec<Vec<usize>>,
    /// Sets of shifts already explored, with the fewest further elements that were asked of them.
    explored: FxHashMap<Vec<usize>, usize>,
    /// Work left for alternatives once one set is found.
    patience: usize,
}

impl Prover {
    fn new(zeros: &Zeros) -> Self {
        let (n, mut leader) = (zeros.n(), vec![0; zeros.n()]);
        for &z in Zeros::new(zeros.q(), n, 0..n).leaders() {
            zeros.coset(z).for_each(|conjugate| leader[conjugate] = z);
        }
        Self {
            weight: 0,
            steps: zeros.steps(),
            leader,
            lemmas: Vec::new(),
            counts: vec![0; n],
            budget: Budget::for_length(n),
        }
    }

    fn certificate(&mut self, zeros: &Zeros, weight: usize) -> Option<Certificate> {
        (self.weight, self.lemmas) = (weight, Vec::new());
        let root = self.prove(zeros, 0)?;
        self.lemmas.truncate(root + 1);
        Some(Certificate::Shift { weight, lemmas: std::mem::take(&mut self.lemmas) })
    }

    /// The index of a lemma that covers the words with these zeros.
    fn prove(&mut self, zeros: &Zeros, depth: usize) -> Option<usize> {
        self.budget.spend(
            self.lemmas.len() * 2 + zeros.n() / 8 + self.steps.len() * zeros.elements().len(),
        )?;
        if let Some(known) =
            self.lemmas.iter().position(|lemma| lemma.zeros.iter().all(|&z| zeros.contains(z)))
        {
            return Some(known);
        }
        let (n, run) = (zeros.n(), zeros.longest_run(&self.steps));
        let (needs, proof) = if zeros.elements().len() == n {
            (zeros.leaders().to_vec(), Proof::Empty)
        } else if run.length + 1 >= self.weight {
            let run = crate::zeros::Run { length: self.weight - 1, ..run };
            (
                (0..run.length).map(|j| (run.first + j * run.step) % n).collect(),
                Proof::Direct(Certificate::Run(run).into()),
            )
        } else {
            self.branch(zeros, depth)?
        };
        // A lemma names only the zeros that it needs, so that it serves other branches too.
        let needs: BTreeSet<usize> = needs.into_iter().map(|z| self.leader[z]).collect();
        self.lemmas.push(Lemma { zeros: needs.into_iter().collect(), proof });
        Some(self.lemmas.len() - 1)
    }

    fn branch(&mut self, zeros: &Zeros, depth: usize) -> Option<(Vec<usize>, Proof)> {
        if depth.max(self.weight) > MAX_DEPTH {
            self.budget.spend(usize::MAX)?;
        }
        let mut sets = Sets { patience: 40 * zeros.elements().len().pow(2), ..Sets::default() };
        self.extend(zeros, zeros.elements().to_vec(), &mut sets);
        self.budget.spend(sets.found.len() * self.weight * zeros.elements().len())?;

        // Cosets whose case an earlier lemma settles cost nothing.
        let missing = |lemma: &Lemma| match Vec::from_iter(
            lemma.zeros.iter().filter(|&&z| !zeros.contains(z)),
        )[..]
        {
            [&only] => Some(only),
            _ => None,
        };
        let settled: BTreeSet<usize> = self.lemmas.iter().filter_map(missing).collect();
        let (_, pairs) = sets
            .found
            .iter()
            .map(|set| self.choose_shifts(zeros, set, &settled))
            .min_by_key(|choice| choice.0)?;

        let (mut needs, mut links) = (Vec::new(), Vec::<Link>::new());
        for (element, shift) in pairs {
            let (nonzero, mut more) = (zeros.add(element, shift), zeros.clone());
            more.insert(nonzero);
            let otherwise = self.prove(&more, depth + 1)?;
            needs.extend(links.iter().map(|old| zeros.add(old.element, shift)));
            needs.extend(
                self.lemmas[otherwise].zeros.iter().filter(|&&z| z != self.leader[nonzero]),
            );
            links.push(Link { element, shift, otherwise });
        }
        Some((needs, Proof::Independent(links)))
    }

    /// `shifts` are the translations that keep all chosen elements among the zeros. Each further
    /// element must rule out one of them and leave another; the first and the last come for free.
    fn extend(&mut self, zeros: &Zeros, shifts: Vec<usize>, sets: &mut Sets) -> Option<()> {
        let wanted = self.weight - 2 - sets.chosen.len();
        if wanted == 0 {
            sets.found.push(sets.chosen.clone());
            return (sets.found.len() < CANDIDATES).then_some(());
        }
        let work = shifts.len() * zeros.elements().len();
        self.budget.spend(2 * work + 50)?;
        if !sets.found.is_empty() {
            sets.patience = sets.patience.checked_sub(work)?;
        }
        let mut elements = Vec::new();
        for (&shift, &z) in
            shifts.iter().flat_map(|shift| zeros.elements().iter().map(move |z| (shift, z)))
        {
            let element = zeros.add(z, zeros.n() - shift);
            elements.extend((self.counts[element] == 0).then_some(element));
            self.counts[element] += 1;
        }
        let counted = elements
            .into_iter()
            .map(|element| (Reverse(std::mem::take(&mut self.counts[element]) as usize), element));
        let useful = |&(Reverse(kept), element): &(Reverse<usize>, usize)| {
            (wanted..shifts.len()).contains(&kept)
                && (!sets.chosen.is_empty() || self.leader[element] == element)
        };
        let mut options: Vec<_> = counted.filter(useful).collect();
        options.sort_unstable();
        for (_, element) in options {
            self.budget.spend(2 * shifts.len() + 20)?;
            let kept: Vec<usize> = shifts
                .iter()
                .copied()
                .filter(|&shift| zeros.contains(zeros.add(element, shift)))
                .collect();
            if sets.explored.get(&kept).is_none_or(|&asked| asked > wanted) {
                sets.explored.insert(kept.clone(), wanted);
                sets.chosen.push(element);
                self.extend(zeros, kept, sets)?;
                sets.chosen.pop();
            }
        }
        Some(())
    }

    /// A shift for each element of a set, such that few cosets must be taken as nonzero.
    /// Returns how many of them are not `settled`, and the (element, shift) pairs.
    fn choose_shifts(
        &self,
        zeros: &Zeros,
        set: &[usize],
        settled: &BTreeSet<usize>,
    ) -> (usize, Vec<(usize, usize)>) {
        let mut shifts = zeros.elements().to_vec();
        let mut choices: Vec<BTreeMap<usize, usize>> = Vec::new();
        for &element in set {
            let (kept, lost): (Vec<usize>, _) =
                shifts.iter().partition(|&&shift| zeros.contains(zeros.add(element, shift)));
            choices.push(
                lost.into_iter()
                    .map(|shift| (self.leader[zeros.add(element, shift)], shift))
                    .collect(),
            );
            shifts = kept;
        }
        let (mut pairs, mut cost) = (vec![None; set.len()], 0);
        let mut any = (0..zeros.n()).find(|&z| !zeros.contains(z)).unwrap_or(0);
        while pairs.contains(&None) {
            let mut uses: BTreeMap<usize, usize> = BTreeMap::new();
            let open = choices.iter().zip(&pairs).filter(|(_, pair)| pair.is_none());
            open.flat_map(|(choice, _)| choice.keys())
                .for_each(|&coset| *uses.entry(coset).or_default() += 1);
            let best = uses
                .into_iter()
                .max_by_key(|&(coset, uses)| (settled.contains(&coset), uses, Reverse(coset)));
            any = best.expect("each element rules out a shift").0;
            cost += usize::from(!settled.contains(&any));
            for (i, choice) in choices.iter().enumerate() {
                pairs[i] = pairs[i].or(choice.get(&any).map(|&shift| (set[i], shift)));
            }
        }
        let last = (zeros.add(any, zeros.n() - shifts[0]), shifts[0]);
        (cost, [(0, any)].into_iter().chain(pairs.into_iter().flatten()).chain([last]).collect())
    }
}
