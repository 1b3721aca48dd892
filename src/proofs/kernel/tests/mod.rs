//! For each rule, a table of proofs that must be accepted and of proofs that must be refused.
//!
//! Nearly every refused one would establish something false, and fails only by the check that it names.

mod agreement;
mod conclusions;
mod definitions;
mod endings;
mod reaching;
mod script;

#[test]
fn the_kernel_can_be_read_in_one_sitting() {
    let folder = std::path::Path::new(env!("CARGO_MANIFEST_DIR")).join("src/proofs/kernel");
    let files = folder.read_dir().unwrap().map(|entry| entry.unwrap().path()).filter(|path| path.is_file());
    let lines: usize = files.map(|path| std::fs::read_to_string(path).unwrap().lines().count()).sum();
    assert!((1..=1500).contains(&lines), "{lines} lines");
}
