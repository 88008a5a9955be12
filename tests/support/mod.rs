//! Generators of designs, and checks that share no code with pef's. The benchmarks use them too.

pub mod buses;
pub mod constraints;
pub mod crossed;
pub mod dice;
pub mod feasible;
pub mod fixtures;
pub mod legality;
pub mod planning;
pub mod routes;
