//! Ctrl-C, the SIGTERM by which a scheduler ends a job, and the SIGHUP of a terminal that closes.

use std::sync::{
    Arc, LazyLock,
    atomic::{AtomicUsize, Ordering},
};

use signal_hook::{
    consts::{SIGINT, SIGTERM},
    flag,
};

/// The number of the signal that came, or 0.
static CAUGHT: LazyLock<Arc<AtomicUsize>> = LazyLock::new(Arc::default);

/// From now on these signals do not end the program, which must watch [`caught`] instead. A second
/// one changes nothing, since `timeout` and some schedulers send two.
pub fn catch() {
    for signal in [SIGINT, SIGTERM].into_iter().chain(hang_up()) {
        // Without its handler, a signal ends the program as usual.
        let _ = flag::register_usize(signal, Arc::clone(&CAUGHT), signal as usize);
    }
}

/// SIGHUP, if it would end the program. Under `nohup` it is ignored and must stay so, which only Linux
/// tells without unsafe code.
fn hang_up() -> Option<i32> {
    const SIGHUP: i32 = 1;
    let status = std::fs::read_to_string("/proc/self/status").ok()?;
    let mask = status
        .lines()
        .find_map(|line| line.strip_prefix("SigIgn:"))?;
    let ignored = u64::from_str_radix(mask.trim(), 16).ok()?;
    (ignored & 1 << (SIGHUP - 1) == 0).then_some(SIGHUP)
}

/// The exit status that shells give for the signal that came, if any did.
pub fn caught() -> Option<u8> {
    let signal = CAUGHT.load(Ordering::Relaxed);
    (signal != 0).then_some(128 + signal as u8)
}

/// Makes a write past the limit of `ulimit -f` an error, where it would end the program.
pub fn survive_size_limit() {
    #[cfg(unix)]
    let _ = flag::register(signal_hook::consts::SIGXFSZ, Arc::default());
}
