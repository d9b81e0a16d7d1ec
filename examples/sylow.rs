//! Finds a Sylow subgroup, and prints it for GAP.
//!
//! ```text
//! cargo run --release --example sylow -- 'wreath(S4,S4,S4)' 2
//! ```

use ncgroup::{Group, Options};

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let mut arguments = std::env::args().skip(1);
    let group: Group = arguments.next().as_deref().unwrap_or("wreath(S4,S4,S4)").parse()?;
    let p: u64 = arguments.next().as_deref().unwrap_or("2").parse()?;

    // Without `prove`, an answer may rest on a Monte Carlo test, and its `proved` says so.
    let group = group.with_options(Options::default().prove(true));
    let sylow = group.sylow(p)?.value;

    println!("# the group has order {}", group.order()?.value);
    println!("# this Sylow {p}-subgroup has order {}", sylow.order()?.value);
    println!("{sylow};");
    Ok(())
}
