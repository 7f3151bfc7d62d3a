#!/bin/bash
# One shard of a suite for each task of an array, which must count from 1 without gaps. The folder
# for the reports must be one that all nodes share. Then merge, whatever became of the tasks.
# The job's number names the run, so no report that an earlier job left can pass for one of this:
#
#     job=$(sbatch --parsable --array=1-8 regress.sbatch suite.toml reports)
#     sbatch --wait --dependency=afterany:"$job" --output=merged.log \
#         --wrap "cyclotome regress --merge reports/shard-*.json --run ${job%%;*} --junit results.xml"
#
# To repeat a shard that is missing: RUN=$job SHARDS=8 sbatch --array=3 regress.sbatch ...
#SBATCH --job-name=cyclotome
#SBATCH --output=cyclotome-%A-%a.log
#SBATCH --cpus-per-task=1
#SBATCH --time=2:00:00
set -euo pipefail

suite=${1:?name a suite} reports=${2:?name a folder for the reports}
report=$reports/shard-$SLURM_ARRAY_TASK_ID.json run=${RUN:-${SLURM_ARRAY_JOB_ID:-}}
rm -f "$report"
export RAYON_NUM_THREADS=${SLURM_CPUS_PER_TASK:-1}
cyclotome regress "$suite" --shard "$SLURM_ARRAY_TASK_ID/${SHARDS:-$SLURM_ARRAY_TASK_COUNT}" \
    ${run:+--run "${run%%;*}"} --json "$report"
