//! The Hartmann-Tzeng and Roos bounds: one run of zeros, repeated along a second step.

use std::cmp::Reverse;

use super::budget::Budget;
use super::{Bound, Certificate};
use crate::algebra::number::{gcd, inverse};
use crate::zeros::{Run, Zeros};

/// The steps with a run of two or more, longest run first, in case the budget ends early.
fn promising_steps(zeros: &Zeros) -> Vec<usize> {
    let mut steps: Vec<_> = zeros
        .steps()
        .into_iter()
        .map(|step| (Reverse(zeros.longest_run(&[step]).length), step))
        .collect();
    steps.sort();
    steps.into_iter().filter(|step| step.0.0 > 1).map(|step| step.1).collect()
}

/// Each exponent from which two or more zeros run in this step, with that number; most first.
fn starts(zeros: &Zeros, step: usize) -> Vec<(usize, usize)> {
    let tails = |run: Run| {
        (0..run.length - 1).map(move |i| ((run.first + i * step) % zeros.n(), run.length - i))
    };
    let mut starts: Vec<_> = zeros.runs(step).flat_map(tails).collect();
    starts.sort_by_key(|start| Reverse(start.1));
    starts
}

/// Runs `improve` on `best` unless that already meets the Singleton bound.
fn search(
    zeros: &Zeros,
    mut best: Bound,
    improve: impl FnOnce(&mut Bound, &mut Budget) -> Option<()>,
) -> Bound {
    best.complete = best.value > zeros.elements().len()
        || improve(&mut best, &mut Budget::for_length(zeros.n())).is_some();
    best
}

pub(super) fn hartmann_tzeng(zeros: &Zeros, bch: Run) -> Bound {
    let n = zeros.n();
    let start =
        Bound::new(bch.length + 1, Certificate::HartmannTzeng { run: bch, shift: 1, shifts: 0 });
    search(zeros, start, |best, budget| {
        let unit: Vec<bool> = (0..n).map(|shift| gcd(shift, n) == 1).collect();
        let mut reach = vec![0; n];
        for step in promising_steps(zeros) {
            let starts = starts(zeros, step);
            starts.iter().for_each(|&(z, length)| reach[z] = length);
            // The two steps can trade places, so the run may be taken as the longer side.
            for &(first, longest) in &starts {
                let value = best.value;
                for &(second, _) in
                    starts.iter().take_while(|start| 2 * start.1.min(longest) > value)
                {
                    let shift = zeros.add(second, n - first);
                    let (mut length, mut z, mut shifts) = (longest, second, 1);
                    while unit[shift] && 2 * length.min(reach[z]) > best.value {
                        length = length.min(reach[z]);
                        if length + 1 + shifts > best.value {
                            let run = Run { first, step, length };
                            *best = Bound::new(
                                length + 1 + shifts,
                                Certificate::HartmannTzeng { run, shift, shifts },
                            );
                        }
                        (z, shifts) = (zeros.add(z, shift), shifts + 1);
                    }
                    budget.spend(2 * shifts)?;
                }
            }
            starts.iter().for_each(|&(z, _)| reach[z] = 0);
        }
        Some(())
    })
}

pub(super) fn roos(zeros: &Zeros, hartmann_tzeng: &Bound) -> Bound {
    let n = zeros.n();
    let Certificate::HartmannTzeng { run, shift, shifts } = hartmann_tzeng.certificate else {
        unreachable!("the Hartmann-Tzeng search gives its own kind of certificate")
    };
    let start = Bound::new(
        hartmann_tzeng.value,
        Certificate::Roos { run, shift, moves: (0..=shifts).collect() },
    );
    search(zeros, start, |best, budget| {
        // A step and its negative give the same sets.
        let shifts: Vec<_> = (1..=n / 2)
            .filter(|&shift| gcd(shift, n) == 1)
            .map(|shift| (shift, inverse(shift, n)))
            .collect();
        let mut moves = Vec::new();
        for step in promising_steps(zeros) {
            let starts = starts(zeros, step);
            for length in (2..=starts[0].1).rev() {
                let starts = &starts[..starts.partition_point(|start| start.1 >= length)];
                for &(shift, unshift) in &shifts {
                    if length + starts.len() <= best.value {
                        break;
                    }
                    budget.spend(6 * starts.len())?;
                    moves.clear();
                    moves.extend(starts.iter().map(|start| start.0 * unshift % n));
                    moves.sort_unstable();
                    let window = widest_window(&mut moves, n, length);
                    if length + window.len() > best.value {
                        let run = Run { first: window[0] * shift % n, step, length };
                        let moves = window.iter().map(|j| j - window[0]).collect();
                        *best = Bound::new(
                            length + window.len(),
                            Certificate::Roos { run, shift, moves },
                        );
                    }
                }
            }
        }
        Some(())
    })
}

/// The most of the sorted `points` on a circle of `n` that have fewer than `gaps` holes among them.
fn widest_window(points: &mut Vec<usize>, n: usize, gaps: usize) -> &[usize] {
    let count = points.len();
    points.extend_from_within(..);
    points[count..].iter_mut().for_each(|point| *point += n);
    let (mut best, mut from) = (0..0, 0);
    for to in 0..2 * count {
        while to - from >= count || points[to] - points[from] - (to - from) >= gaps {
            from += 1;
        }
        if to + 1 - from > best.len() {
            best = from..to + 1;
        }
    }
    &points[best]
}
