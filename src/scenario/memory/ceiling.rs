//! The limits that Linux puts on this process's memory. Elsewhere none is found.

use std::fs;
use std::path::Path;

/// A limit and what already counts against it, in bytes.
#[derive(Debug, PartialEq)]
pub(super) struct Ceiling {
    pub name: &'static str,
    pub limit: u64,
    pub used: u64,
}

/// The one that leaves the least room. `root` holds `proc` and `sys`.
pub(super) fn lowest(root: &Path) -> Option<Ceiling> {
    let read = |path: &str| fs::read_to_string(root.join(path)).unwrap_or_default();
    let [limits, status, machine] =
        ["proc/self/limits", "proc/self/status", "proc/meminfo"].map(read);
    let kibibytes = |text: &str, key| number_after(text, key).map(|size| size * 1024);
    let swap = kibibytes(&machine, "SwapTotal:").unwrap_or(0);
    let ceilings = [
        (
            "the limit of ulimit -v",
            number_after(&limits, "Max address space"),
            "VmSize:",
        ),
        (
            "the limit of ulimit -d",
            number_after(&limits, "Max data size"),
            "VmData:",
        ),
        (
            "the limit of its control group",
            control_group(root, &read("proc/self/cgroup")),
            "RssAnon:",
        ),
        (
            "all that the machine has",
            kibibytes(&machine, "MemTotal:").map(|size| size + swap),
            "RssAnon:",
        ),
    ];
    let found = ceilings.into_iter().filter_map(|(name, limit, usage)| {
        let (limit, used) = (limit?, kibibytes(&status, usage).unwrap_or(0));
        Some(Ceiling { name, limit, used })
    });
    found.min_by_key(|ceiling| ceiling.limit.saturating_sub(ceiling.used))
}

fn number_after(text: &str, key: &str) -> Option<u64> {
    let rest = text.lines().find_map(|line| line.strip_prefix(key))?;
    rest.split_whitespace().next()?.parse().ok()
}

/// Slurm and containers put the limit on the process's group or on any above it.
fn control_group(root: &Path, memberships: &str) -> Option<u64> {
    let limit = |membership: &str| {
        let (controllers, group) = membership.split_once(':')?.1.split_once(':')?;
        let (mount, file) = match controllers {
            "" => ("sys/fs/cgroup", "memory.max"),
            "memory" => ("sys/fs/cgroup/memory", "memory.limit_in_bytes"),
            _ => return None,
        };
        let groups = Path::new(group.trim_start_matches('/')).ancestors();
        let files = groups.map(|group| root.join(mount).join(group).join(file));
        let limits = files.filter_map(|file| fs::read_to_string(file).ok()?.trim().parse().ok());
        limits.min()
    };
    memberships.lines().filter_map(limit).min()
}

#[cfg(test)]
mod tests {
    use super::*;

    fn lowest_with(files: &[(&str, &str)]) -> (&'static str, u64) {
        let root = tempfile::tempdir().unwrap();
        let machine = ("proc/meminfo", "MemTotal: 900 kB\nSwapTotal: 100 kB\n");
        for (path, text) in files.iter().chain([&machine]) {
            let path = root.path().join(path);
            fs::create_dir_all(path.parent().unwrap()).unwrap();
            fs::write(path, text).unwrap();
        }
        let ceiling = lowest(root.path()).unwrap();
        (ceiling.name, ceiling.limit)
    }

    #[test]
    fn a_group_of_either_version_limits_those_below_it() {
        let expected = ("the limit of its control group", 4000);
        let unified = [
            ("proc/self/cgroup", "0::/job/step\n"),
            ("sys/fs/cgroup/job/step/memory.max", "max\n"),
            ("sys/fs/cgroup/job/memory.max", "4000\n"),
        ];
        assert_eq!(lowest_with(&unified), expected);
        // A container sees its own group at the top, whatever its path says.
        let split = [
            ("proc/self/cgroup", "5:cpu:/\n4:memory:/docker/a1\n0::/\n"),
            ("sys/fs/cgroup/memory/memory.limit_in_bytes", "4000\n"),
        ];
        assert_eq!(lowest_with(&split), expected);
    }

    #[test]
    fn without_a_limit_the_machine_is_one() {
        let limits = (
            "proc/self/limits",
            "Max address space unlimited unlimited bytes\n",
        );
        assert_eq!(
            lowest_with(&[limits]),
            ("all that the machine has", 1_024_000)
        );
    }
}
