//! Reading durations, sizes, counts and shards from the command line, and the default memory limit.

use std::fs;
use std::num::NonZeroUsize;
use std::time::Duration;

use crate::platform::STACK_BYTES;
use crate::theory::Shard;

/// The default memory limit of a machine with memory to spare.
const AMPLE_MEMORY: usize = if usize::BITS > 32 { 4 } else { 1 } << 30;
/// Each job reserves a deep stack, and more than this many would only be a slip of the finger.
const MOST_JOBS: usize = 256;
/// The least memory limit that leaves room to work in.
const LEAST_MEMORY: f64 = (1 << 20) as f64;

pub fn seconds(text: &str) -> Result<Duration, String> {
    match text.strip_suffix('s').unwrap_or(text).parse::<f64>() {
        Ok(seconds) if seconds > 0.0 => Ok(Duration::try_from_secs_f64(seconds).unwrap_or(Duration::MAX)),
        _ => Err("expected a positive number of seconds, such as 10 or 0.5".to_owned()),
    }
}

pub fn bytes(text: &str) -> Result<usize, String> {
    let (number, unit) = text.split_at(text.find(char::is_alphabetic).unwrap_or(text.len()));
    let power = match unit.to_ascii_lowercase().as_str() {
        "" | "b" => Some(0),
        "k" | "kb" | "kib" => Some(1),
        "m" | "mb" | "mib" => Some(2),
        "g" | "gb" | "gib" => Some(3),
        "t" | "tb" | "tib" => Some(4),
        _ => None,
    };
    match number.trim().parse::<f64>().ok().zip(power).map(|(number, power)| number * 1024f64.powi(power)) {
        Some(bytes) if bytes >= LEAST_MEMORY => Ok(bytes as usize),
        Some(_) => Err("the limit must be at least 1M; a number without a unit counts bytes".to_owned()),
        None => Err("expected a size such as 500M or 4G".to_owned()),
    }
}

pub fn jobs(text: &str) -> Result<NonZeroUsize, String> {
    text.parse().map_err(|_| "expected a whole number, at least 1".to_owned())
}

/// The number of workers: as many as were asked for, or else one for each core.
pub fn workers(jobs: Option<NonZeroUsize>) -> usize {
    jobs.or_else(|| std::thread::available_parallelism().ok()).map_or(1, NonZeroUsize::get).min(MOST_JOBS)
}

pub fn shard(text: &str) -> Result<Shard, String> {
    let numbers = text.split_once('/').and_then(|(number, count)| number.parse().ok().zip(count.parse().ok()));
    numbers
        .and_then(|(number, count)| Shard::new(number, count))
        .ok_or_else(|| "expected K/N with K from 1 to N, such as 2/4".to_owned())
}

/// The limit that was asked for; by default 4 GiB, or half of the machine's or the container's memory if that is less.
/// Either is lowered to fit `ulimit -v`, beyond which an allocation would fail and end the program.
pub fn memory_limit(asked: Option<usize>) -> usize {
    let limit = asked.unwrap_or_else(|| {
        let bounds = [
            number_after("/proc/meminfo", "MemTotal:").map(|kilobytes| kilobytes.saturating_mul(1024)),
            number_after("/sys/fs/cgroup/memory.max", ""),
            number_after("/sys/fs/cgroup/memory/memory.limit_in_bytes", ""),
        ];
        bounds.into_iter().flatten().map(|bytes| bytes / 2).fold(AMPLE_MEMORY, usize::min)
    });
    let usable = |space: usize| (space.saturating_sub(4 * STACK_BYTES) / 2).max(space / 8);
    address_space().map_or(limit, |space| limit.min(usable(space)))
}

/// Whether `ulimit -v` leaves no room for the stack of a second thread on a goal.
pub fn is_cramped() -> bool {
    address_space().is_some_and(|space| space < 8 * STACK_BYTES)
}

fn address_space() -> Option<usize> {
    number_after("/proc/self/limits", "Max address space")
}

fn number_after(file: &str, label: &str) -> Option<usize> {
    fs::read_to_string(file).ok()?.split_once(label)?.1.split_whitespace().next()?.parse().ok()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn sizes_take_the_usual_units() {
        assert_eq!(bytes("1.5G"), Ok(3 << 29));
        assert_eq!(bytes("200 MiB"), Ok(200 << 20));
        assert_eq!(bytes("2097152"), Ok(2 << 20));
        assert!(["4", "-1G", "G", "4X", "nan", ""].iter().all(|text| bytes(text).is_err()));
    }

    #[test]
    fn durations_are_positive() {
        assert_eq!(seconds("0.25"), Ok(Duration::from_millis(250)));
        assert_eq!(seconds("1e300"), Ok(Duration::MAX));
        assert!(["0", "-1", "nan", "soon"].iter().all(|text| seconds(text).is_err()));
    }
}
