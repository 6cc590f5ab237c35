//! Which of a site's clusters the jobs go to. Slurm shows a job only to those who ask its cluster.

use std::env;

/// In the order in which `sbatch` prefers them.
pub const VARIABLES: [&str; 2] = ["SLURM_CLUSTERS", "SBATCH_CLUSTERS"];

/// A value of `--clusters`; empty for the cluster of this machine.
pub type Clusters = String;

/// Where `sbatch` sends a job with these options.
pub fn requested(options: &[String]) -> Clusters {
    let mut given = None;
    let mut words = options.iter().map(String::as_str);
    while let Some(word) = words.next() {
        let (flag, value) = match word.strip_prefix("-M") {
            Some(value) => ("--clusters", Some(value).filter(|value| !value.is_empty())),
            None => word
                .split_once('=')
                .map_or((word, None), |(flag, value)| (flag, Some(value))),
        };
        if ["--cluster", "--clusters"].contains(&flag) {
            given = value.or_else(|| words.next());
        }
    }
    let inherited = || VARIABLES.into_iter().find_map(|name| env::var(name).ok());
    let clusters = given.map(str::to_owned).or_else(inherited);
    clusters.unwrap_or_default().trim().to_owned()
}

/// The option that sends any of Slurm's commands there.
pub fn option(clusters: &str) -> Option<String> {
    (!clusters.is_empty()).then(|| format!("--clusters={clusters}"))
}
