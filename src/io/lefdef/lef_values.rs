//! The values that LEF statements are made of.

use super::lexer::Lexer;
use crate::base::error::Result;

pub(super) fn skip_block(lexer: &mut Lexer<'_>, name: &str) -> Result<()> {
    loop {
        lexer.skip_past("END")?;
        if lexer.accept(name) {
            return Ok(());
        }
    }
}

pub(super) fn length(lexer: &mut Lexer<'_>) -> Result<f64> {
    let value = lexer.number()?;
    if value >= 0.0 { Ok(value) } else { Err(lexer.expected("a length that is not negative")) }
}

pub(super) fn size(lexer: &mut Lexer<'_>) -> Result<[f64; 2]> {
    let width = length(lexer)?;
    lexer.expect("BY")?;
    let height = length(lexer)?;
    lexer.expect(";")?;
    Ok([width, height])
}

pub(super) fn point(lexer: &mut Lexer<'_>) -> Result<[f64; 2]> {
    let bracketed = lexer.accept("(");
    let point = [lexer.number()?, lexer.number()?];
    if bracketed {
        lexer.expect(")")?;
    }
    Ok(point)
}
