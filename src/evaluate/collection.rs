//! Expressions as unreduced collections of rods.

use super::Evaluator;
use crate::{
    Result,
    algebra::Coefficients,
    notation::syntax::{Function, Node, Term},
    trees::Collection,
};

impl<S: Coefficients> Evaluator<'_, S> {
    /// The rods as typed, if the expression is made of finite lists, unions, concatenations and bars.
    pub(super) fn collection(self, term: &Term) -> Result<Option<Collection>> {
        let parts = |terms: &[Term]| {
            terms.iter().map(|term| self.collection(term)).collect::<Result<Option<Vec<_>>>>()
        };
        self.at(term, || match &term.node {
            Node::List(list) => {
                let rods = list.items()?.map(|items| {
                    items.into_iter().map(|(length, count)| (length as usize, count.to_bigint()))
                });
                rods.map(Collection::new).transpose()
            }
            Node::Negative(_) | Node::Call(Function::Anti, _) => {
                Ok(self.collection(&term.children()[0])?.map(|inner| inner.anti()))
            }
            Node::Sum(terms) => {
                Ok(parts(terms)?.and_then(|parts| parts.into_iter().reduce(|a, b| a.union(&b))))
            }
            Node::Product(terms) => parts(terms)?
                .and_then(|parts| parts.into_iter().map(Ok).reduce(|a, b| a?.concat(&b?)))
                .transpose(),
            _ => Ok(None),
        })
    }
}
