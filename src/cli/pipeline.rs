//! Works through the frames of a file on all cores, in order and in constant memory.

use std::sync::mpsc::sync_channel;

use anyhow::Result;
use rayon::prelude::*;

/// The symbols that may wait to be worked on, and as many again that are.
const BATCH_SYMBOLS: usize = 1 << 20;
const MAX_BATCH: usize = 4096;

/// Gives `work` each item, and `write` the results in batches until it returns false. An item has
/// up to `symbols` symbols. The first error ends it, after all results before that are written.
///
/// A batch is whatever has been read so far, so that a program at the other end of a pipe can wait
/// for the answer to each frame.
pub fn run<T: Send + 'static, R: Send>(
    items: impl Iterator<Item = Result<T, cyclotome::Error>> + Send + 'static,
    symbols: usize,
    work: impl Fn(T) -> Result<R> + Sync,
    mut write: impl FnMut(Vec<R>) -> Result<bool>,
) -> Result<()> {
    let size = (BATCH_SYMBOLS / symbols.max(1))
        .clamp(rayon::current_num_threads().min(MAX_BATCH), MAX_BATCH);
    let (sender, receiver) = sync_channel(size);
    // Nothing waits for this thread, which may be held up by a pipe when the rest is done.
    std::thread::spawn(move || {
        for item in items {
            let last = item.is_err();
            if sender.send(item).is_err() || last {
                break;
            }
        }
    });
    while let Ok(first) = receiver.recv() {
        let batch = Vec::from_iter([first].into_iter().chain(receiver.try_iter().take(size - 1)));
        let results = batch.into_par_iter().map(|item| work(item?)).collect::<Vec<_>>().into_iter();
        let mut error = None;
        let good = results.map_while(|result| result.map_err(|cause| error = Some(cause)).ok());
        if !write(good.collect())? {
            break;
        }
        error.map_or(Ok(()), Err)?;
    }
    Ok(())
}
