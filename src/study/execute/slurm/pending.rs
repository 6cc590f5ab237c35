//! Why Slurm keeps runs pending, and what their author can do about it.

use std::collections::BTreeSet;

use super::array::Job;
use crate::study::error::count;

/// Slurm's first word on a job that does not fit its partition. The scheduler then says how.
pub const UNFIT: &str = "PartitionConfig";
/// Parts of the reasons for pending that no other job's end will remove, and what they mean.
const LASTING: [(&str, &str); 6] = [
    (
        "PartitionTimeLimit",
        "--time is above the partition's limit",
    ),
    (
        "MaxWallDuration",
        "--time is above the limit of the account or the QOS",
    ),
    ("PerJob", "A run asks for more than a job may have"),
    (
        UNFIT,
        "A run asks for more --time, memory or processors than the partition has",
    ),
    (
        "PartitionNodeLimit",
        "The partition does not allow this number of nodes",
    ),
    (
        "DependencyNeverSatisfied",
        "A job that they depend on has failed",
    ),
];

/// `jobs` has a member for each run.
pub fn explain(reason: &str, jobs: Vec<&Job>) -> String {
    let mut line = format!(
        "{} pending; Slurm's reason: {reason}",
        count(jobs.len(), "run")
    );
    if let Some((_, cause)) = LASTING.iter().find(|(mark, _)| reason.contains(mark)) {
        line += &format!(
            ". {cause}, so they will not start as they are. To submit them with other \
             options, cancel them first: {}",
            cancel_commands(jobs)
        );
    }
    line
}

pub fn cancel_commands<'a>(jobs: impl IntoIterator<Item = &'a Job>) -> String {
    let jobs = BTreeSet::from_iter(jobs).into_iter();
    Vec::from_iter(jobs.map(Job::cancel_command)).join("; ")
}
