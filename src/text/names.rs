//! The names of groups. A new construction is a function in `group::named` and a row of [`NAMES`].

use super::error::excerpt;
use super::plan::Plan;
use crate::group::named::dihedral_degree;
use crate::{BigUint, Error, Group, Result};

/// One construction. `S4` is short for `S(4)`, and case is ignored.
pub(super) struct Name {
    spellings: &'static [&'static str],
    example: &'static str,
    /// Works out the degree, and leaves all building to the plan.
    plan: fn(Call) -> Result<Plan>,
}

const NAMES: &[Name] = &[
    Name { spellings: &["S", "Sym", "SymmetricGroup"], example: "S4", plan: |c| c.on_points(Group::symmetric) },
    Name { spellings: &["A", "Alt", "AlternatingGroup"], example: "A4", plan: |c| c.on_points(Group::alternating) },
    Name { spellings: &["C"], example: "C6", plan: |c| c.on_points(Group::cyclic) },
    Name {
        spellings: &["D"],
        example: "D8",
        plan: |call| {
            let [order] = call.numbers()?;
            Plan::new(dihedral_degree(order)?, move || Group::dihedral(order as usize))
        },
    },
    Name {
        spellings: &["AGL"],
        example: "AGL(1,7)",
        plan: |call| {
            let [dimension, q] = call.numbers()?;
            Plan::new(q, move || Group::agl(dimension as usize, q))
        },
    },
    Name {
        spellings: &["wreath"],
        example: "wreath(S4,C2)",
        plan: |call| {
            let factors = call.groups()?;
            let degree: BigUint = factors.iter().map(|factor| factor.degree).product();
            Plan::from_parts(degree, factors, |factors| Group::wreath_product(&factors))
        },
    },
    Name {
        spellings: &["direct"],
        example: "direct(S4,C2)",
        plan: |call| {
            let factors = call.groups()?;
            let degree: BigUint = factors.iter().map(|factor| factor.degree).sum();
            Plan::from_parts(degree, factors, |factors| Group::direct_product(&factors))
        },
    },
];

impl Name {
    pub fn find(word: &str) -> Result<&'static Name> {
        let found = NAMES.iter().find(|name| name.spellings.iter().any(|known| known.eq_ignore_ascii_case(word)));
        found.ok_or_else(|| {
            let examples: Vec<_> = NAMES.iter().map(|name| name.example).collect();
            Error::Invalid(format!("unknown name `{}`: names are like {}", excerpt(word), examples.join(", ")))
        })
    }

    pub fn call(&self, arguments: Vec<Argument>) -> Result<Plan> {
        (self.plan)(Call { example: self.example, arguments })
    }
}

pub(super) enum Argument {
    Number(u64),
    Group(Plan),
}

/// The arguments given to a name.
struct Call {
    example: &'static str,
    arguments: Vec<Argument>,
}

impl Call {
    fn numbers<const N: usize>(self) -> Result<[u64; N]> {
        let numbers = self.arguments.iter().map(|argument| match argument {
            Argument::Number(number) => Some(*number),
            Argument::Group(_) => None,
        });
        let numbers = numbers.collect::<Option<Vec<_>>>().and_then(|numbers| numbers.try_into().ok());
        numbers.ok_or_else(|| usage(&format!("{N} number{}", if N == 1 { "" } else { "s" }), self.example))
    }

    fn groups(self) -> Result<Vec<Plan>> {
        let groups = self.arguments.into_iter().map(|argument| match argument {
            Argument::Group(plan) => Some(plan),
            Argument::Number(_) => None,
        });
        let groups = groups.collect::<Option<Vec<_>>>().filter(|groups| !groups.is_empty());
        groups.ok_or_else(|| usage("one or more groups", self.example))
    }

    /// A construction whose one argument is its degree.
    fn on_points(self, build: fn(usize) -> Result<Group>) -> Result<Plan> {
        let [degree] = self.numbers()?;
        Plan::new(degree, move || build(degree as usize))
    }
}

fn usage(arguments: &str, example: &str) -> Error {
    Error::Invalid(format!("this name takes {arguments}, as in `{example}`"))
}
