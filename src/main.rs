//! The `scheck` command.

#[global_allocator]
static ALLOCATOR: scheck::cli::Allocator = scheck::cli::Allocator;

fn main() {
    scheck::cli::main()
}
