//! From the text of a condition to its tests. `sqlparser` reads it, and what OGR's SQL and SQLite do
//! not share is refused.

use super::evaluate::number;
use super::like::Pattern;
use super::{Condition, Term, Test};
use crate::error::{Error, Result, bail, fault};

use serde_json::Value;
use sqlparser::ast::{
    self, BinaryOperator, Expr, FunctionArg, FunctionArgExpr, FunctionArguments, UnaryOperator,
};
use sqlparser::dialect::Dialect;
use sqlparser::parser::{Parser, ParserError};
use sqlparser::tokenizer::{Token, Tokenizer};
use std::cmp::Ordering;

/// Levels of brackets in a condition.
const NESTING: usize = 16;
/// Names and operators in a condition.
const WORDS: usize = 2000;

/// Standard SQL, with names in any script.
#[derive(Debug)]
struct Plain;

impl Dialect for Plain {
    fn is_identifier_start(&self, letter: char) -> bool {
        letter.is_alphabetic() || letter == '_'
    }

    fn is_identifier_part(&self, letter: char) -> bool {
        letter.is_alphanumeric() || letter == '_'
    }
}

fn unsupported() -> Error {
    fault!(
        Unsupported,
        "it may only compare fields and values with =, <>, <, <=, >, >=, IN, BETWEEN, LIKE, ILIKE and IS NULL, joined by AND, OR and NOT; for more, choose the features with `ogr2ogr -where`"
    )
}

fn malformed(cause: ParserError) -> Error {
    match cause {
        ParserError::RecursionLimitExceeded => {
            fault!(Limit, "it may be nested at most {NESTING} deep")
        }
        ParserError::ParserError(cause) | ParserError::TokenizerError(cause) => {
            fault!(Argument, "it is malformed: {cause}")
        }
    }
}

/// A chain of operators makes a tree as deep as it is long, and brackets make the parser recurse.
/// Lists of values do neither, and may be of any length.
fn check_size(tokens: &[Token]) -> Result<()> {
    let mut words = 0;
    let mut depth = 0usize;
    for token in tokens {
        match token {
            Token::Whitespace(_) | Token::Comma => {}
            Token::Number(..) | Token::SingleQuotedString(_) => {}
            Token::LParen => depth += 1,
            Token::RParen => depth = depth.saturating_sub(1),
            _ => words += 1,
        }
        if depth > NESTING {
            return Err(malformed(ParserError::RecursionLimitExceeded));
        }
    }
    if words > WORDS {
        bail!(Limit, "it may have at most {WORDS} names and operators: list values with IN");
    }
    Ok(())
}

fn expression(text: &str) -> Result<Expr> {
    let tokens = Tokenizer::new(&Plain, text).tokenize_with_location();
    let tokens = tokens.map_err(|cause| malformed(cause.into()))?;
    check_size(&tokens.iter().map(|token| token.token.clone()).collect::<Vec<_>>())?;
    let mut parser =
        Parser::new(&Plain).with_recursion_limit(2 * NESTING).with_tokens_with_locations(tokens);
    let expression = parser.parse_expr().map_err(malformed)?;
    parser.expect_token(&Token::EOF).map_err(malformed)?;
    Ok(expression)
}

fn literal(expression: &Expr) -> Result<Value> {
    let signed = |sign: &str, digits: &str| {
        number(&format!("{sign}{digits}")).map(Value::Number).ok_or_else(unsupported)
    };
    match expression {
        Expr::Value(value) => match &value.value {
            ast::Value::Number(digits, _) => signed("", digits),
            ast::Value::SingleQuotedString(text) => Ok(text.as_str().into()),
            ast::Value::Boolean(truth) => Ok(u8::from(*truth).into()),
            ast::Value::Null => Ok(Value::Null),
            _ => Err(unsupported()),
        },
        Expr::UnaryOp { op: UnaryOperator::Minus, expr } => {
            signed("-", &literal(expr)?.to_string())
        }
        _ => Err(unsupported()),
    }
}

fn quoted(expression: &Expr) -> Result<String> {
    match literal(expression) {
        Ok(Value::String(text)) => Ok(text),
        _ => bail!(Argument, "a pattern or a key must be a text in single quotes"),
    }
}

fn comparison(operator: &BinaryOperator) -> Result<fn(Ordering) -> bool> {
    Ok(match operator {
        BinaryOperator::Eq => Ordering::is_eq,
        BinaryOperator::NotEq => Ordering::is_ne,
        BinaryOperator::Lt => Ordering::is_lt,
        BinaryOperator::LtEq => Ordering::is_le,
        BinaryOperator::Gt => Ordering::is_gt,
        BinaryOperator::GtEq => Ordering::is_ge,
        _ => return Err(unsupported()),
    })
}

fn negate(test: Test, negated: bool) -> Test {
    if negated { Test::Not(Box::new(test)) } else { test }
}

/// The fields that have been named so far.
#[derive(Default)]
struct Names(Vec<String>);

impl Names {
    fn index(&mut self, name: &str) -> usize {
        self.0.iter().position(|known| known == name).unwrap_or_else(|| {
            self.0.push(name.into());
            self.0.len() - 1
        })
    }

    /// `hstore_get_value(FIELD, 'KEY')`
    fn tag(&mut self, call: &ast::Function) -> Result<Term> {
        let FunctionArguments::List(list) = &call.args else { return Err(unsupported()) };
        let [
            FunctionArg::Unnamed(FunctionArgExpr::Expr(Expr::Identifier(field))),
            FunctionArg::Unnamed(FunctionArgExpr::Expr(key)),
        ] = &list.args[..]
        else {
            return Err(unsupported());
        };
        if !call.name.to_string().eq_ignore_ascii_case("hstore_get_value") {
            return Err(unsupported());
        }
        Ok(Term::Tag(self.index(&field.value), quoted(key)?))
    }

    fn term(&mut self, expression: &Expr) -> Result<Term> {
        match expression {
            Expr::Identifier(name) => Ok(Term::Field(self.index(&name.value))),
            Expr::Nested(inner) => self.term(inner),
            Expr::Function(call) => self.tag(call),
            other => literal(other).map(Term::Literal),
        }
    }

    fn compare(&mut self, left: &Expr, holds: fn(Ordering) -> bool, right: &Expr) -> Result<Test> {
        Ok(Test::Compare(self.term(left)?, holds, self.term(right)?))
    }

    /// The operands of a chain of one `operator`, which leans to the left.
    fn chain(&mut self, mut rest: &Expr, operator: &BinaryOperator) -> Result<Vec<Test>> {
        let mut tests = Vec::new();
        while let Expr::BinaryOp { left, op, right } = rest
            && op == operator
        {
            tests.push(self.test(right)?);
            rest = left;
        }
        tests.push(self.test(rest)?);
        Ok(tests)
    }

    fn test(&mut self, expression: &Expr) -> Result<Test> {
        Ok(match expression {
            Expr::Nested(inner) => self.test(inner)?,
            Expr::UnaryOp { op: UnaryOperator::Not, expr } => negate(self.test(expr)?, true),
            Expr::BinaryOp { op: op @ BinaryOperator::And, .. } => {
                Test::All(self.chain(expression, op)?)
            }
            Expr::BinaryOp { op: op @ BinaryOperator::Or, .. } => {
                Test::Any(self.chain(expression, op)?)
            }
            Expr::BinaryOp { left, op, right } => self.compare(left, comparison(op)?, right)?,
            Expr::IsNull(inner) => Test::IsNull(self.term(inner)?),
            Expr::IsNotNull(inner) => negate(Test::IsNull(self.term(inner)?), true),
            Expr::In { expr, target: ast::InTarget::List(list), negated, .. } => {
                let equals = list.iter().map(|item| self.compare(expr, Ordering::is_eq, item));
                negate(Test::Any(equals.collect::<Result<_>>()?), *negated)
            }
            Expr::Between { expr, negated, low, high } => {
                let above = self.compare(expr, Ordering::is_ge, low)?;
                let below = self.compare(expr, Ordering::is_le, high)?;
                negate(Test::All(vec![above, below]), *negated)
            }
            Expr::Like { negated, any: false, expr, pattern, escape_char }
            | Expr::ILike { negated, any: false, expr, pattern, escape_char } => {
                let escape = escape_char.as_deref().map(quoted).transpose()?.unwrap_or_default();
                let Some(pattern) = Pattern::new(&quoted(pattern)?, escape.chars().next()) else {
                    bail!(Argument, "a pattern ends in its escape character");
                };
                let any_case = matches!(expression, Expr::ILike { .. });
                negate(Test::Like { term: self.term(expr)?, pattern, any_case }, *negated)
            }
            truth => Test::Compare(self.term(truth)?, Ordering::is_ne, Term::Literal(0.into())),
        })
    }
}

impl Condition {
    pub fn new(text: &str) -> Result<Self> {
        let brief: String = text.chars().take(200).collect();
        let mut names = Names::default();
        let test = expression(text).and_then(|expression| names.test(&expression));
        let test = test.map_err(|error| error.at(format_args!("the condition {brief:?}")))?;
        Ok(Self { text: brief, names: names.0, test })
    }
}
