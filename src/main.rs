//! The `s2s` program.

#[global_allocator]
static ALLOCATOR: s2s::program::CountingAllocator = s2s::program::CountingAllocator;

fn main() {
    s2s::program::main()
}
