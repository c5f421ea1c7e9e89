//! Loops, and the methods that run a block for each element.

use requote_ir::Op;
use requote_syntax::TextRange;

use super::{
    lazy::is_lazy,
    nodes::{self, statement, through},
    state::{Desugarer, FrameKind, Position, Role, Want},
};
use crate::{
    Loop, Node, NodeKind, Statement, StatementKind,
    sidef::{
        TOPIC,
        builtins::hidden,
        is_among,
        term::{Block, Keyword, Kind, Meta, Takes, Term, Variable},
    },
};

/// A method that runs its block for each item of what another method gives.
const EACH_OF: &[(&str, &str)] = &[
    ("times", "range"),
    ("each_char", "chars"),
    ("each_line", "lines"),
    ("each_word", "words"),
    ("each_byte", "bytes"),
    ("each_grapheme each_graph", "graphemes"),
    ("each_index each_k each_key", "keys"),
    ("each_value each_v", "values"),
    ("each_prime primes_each", "primes"),
];

/// The methods that give arrays, or spread each of those over the parameters of a block.
const SPREADING: &str = "permutations combinations combinations_with_repetition variations \
    variations_with_repetition tuples tuples_with_repetition cartesian zip transpose";

/// How the variables of a loop take each item.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Taking {
    Whole,
    Parts,
}

impl Desugarer<'_> {
    pub(super) fn keyword_loop(
        &mut self,
        keyword: Keyword,
        head: Option<&Term>,
        block: &Block,
        span: TextRange,
    ) -> Statement {
        let forever = nodes::boolean(true, span);
        let kind = match (keyword, head) {
            (Keyword::Each, Some(source)) => return self.each(source, block, span),
            (Keyword::Counting, Some(Term { kind: Kind::Group(head), .. })) => {
                return self.counting(head, block, span);
            }
            (_, Some(head)) if block.params.is_some() => {
                let value = self.value(head);
                let body = self.turn(|this| {
                    let (name, binding) = this.topic(block, value, None);
                    let stop = vec![statement(StatementKind::Break, span)];
                    let mut body =
                        vec![binding, nodes::branches(nodes::not(name, span), stop, None, span)];
                    body.extend(this.statements(&block.body, Want::Nothing));
                    body
                });
                StatementKind::While(forever, body)
            }
            _ => {
                let test = head.map_or(forever, |head| self.condition(head));
                StatementKind::While(
                    test,
                    self.turn(|this| this.statements(&block.body, Want::Nothing)),
                )
            }
        };
        statement(kind, span)
    }

    /// The body of a loop.
    pub(super) fn turn(
        &mut self,
        read: impl FnOnce(&mut Self) -> Vec<Statement>,
    ) -> Vec<Statement> {
        self.framed(FrameKind::Loop, |this| this.scoped(read))
    }

    /// `for (start; test; step) { … }`. What `start` declares stays after the loop.
    fn counting(&mut self, head: &[Term], block: &Block, span: TextRange) -> Statement {
        let mut start = Vec::new();
        self.emit(&head[0], Want::Nothing, &mut start);
        let test = self.condition(&head[1]);
        let step = self.branch(&head[2], Want::Nothing);
        let body = self.turn(|this| this.statements(&block.body, Want::Nothing));
        let repeated = statement(StatementKind::Stepping(test, body, step), span);
        if self.position == Position::Statement {
            self.scope().hoisted.extend(start);
            return repeated;
        }
        start.push(repeated);
        nodes::block(start, span).into()
    }

    /// `body while test`. A `do` block runs before the first test.
    pub(super) fn repetition(&mut self, body: &Term, test: &Term, span: TextRange) -> Statement {
        let kind = self.framed(FrameKind::Repeat, |this| match &body.kind {
            Kind::Control(Keyword::Do, clauses) => {
                let body = this.body(&clauses[0].block.body, Want::Nothing);
                StatementKind::repeat_until(body, nodes::not(this.condition(test), test.span))
            }
            _ => {
                let body = this.branch(body, Want::Nothing);
                StatementKind::While(this.condition(test), body)
            }
        });
        statement(kind, span)
    }

    pub(super) fn for_in(
        &mut self,
        variables: &[Variable],
        source: &Term,
        body: &[Term],
        span: TextRange,
    ) -> Statement {
        // The variables are in scope in the source already, and nil.
        let is_variable =
            |part: &Term| variables.iter().any(|own| part.as_name() == Some(&own.name));
        if source.any(&mut |part| is_variable(part) && matches!(part.kind, Kind::Name(_)))
            && !source.any(&mut |part| matches!(part.kind, Kind::Block(_)))
        {
            return Node::outside(source.span, "a variable that is read in its own binding").into();
        }
        let taking = match variables {
            [only] if only.takes == Takes::One => Taking::Whole,
            _ => Taking::Parts,
        };
        if let (Kind::Meta(Meta::Zip, operator, sides), 2) = (&source.bare().kind, variables.len())
            && operator.is_empty()
            && variables[1].takes == Takes::One
        {
            let sides = sides.iter().map(|side| self.value(side)).collect();
            let pairs = Node::new(NodeKind::Op(Op::Zip, sides), source.span);
            return self.over(pairs, variables, taking, body, span);
        }
        self.for_each(source, span, |this| this.head_and_body(variables, taking, body, span))
    }

    /// A method that is a loop, with its block written out.
    pub(super) fn iteration(
        &mut self,
        name: &str,
        terms: &[Term],
        span: TextRange,
    ) -> Option<Statement> {
        if let [block, rest @ ..] = terms
            && let Some(block) = block.as_block()
        {
            return match (name, rest) {
                ("*" | "repeat", [count]) if count.as_block().is_none() => Some(self.each(
                    &Term::send("range", vec![count.clone()], count.span),
                    block,
                    span,
                )),
                ("<<" | "each" | "for" | "foreach", [source]) => {
                    Some(self.for_in(&parameters(block), source, &block.body, span))
                }
                ("loop", []) => Some(self.keyword_loop(Keyword::Loop, None, block, span)),
                _ => None,
            };
        }
        let (block, operands) = terms.split_last().filter(|(_, operands)| !operands.is_empty())?;
        let (block, receiver) = (block.as_block()?, &operands[0]);
        let result_of = |method| Term::send(method, operands.to_vec(), receiver.span);
        let items = match name {
            "each" | "for" | "foreach" if operands.len() == 1 => {
                return Some(self.each(receiver, block, span));
            }
            "each_kv" | "each_pair" if operands.len() == 1 => {
                return self.each_entry(receiver, block, span);
            }
            _ if let Some((_, of)) = EACH_OF.iter().find(|(names, _)| is_among(name, names)) => {
                return Some(self.each(&result_of(of), block, span));
            }
            "each_2d" if operands.len() == 1 => self.value(receiver),
            "each_slice" => through(hidden::argument_lists, self.value(&result_of("slices"))),
            "each_cons" => through(hidden::argument_lists, self.value(&result_of("cons"))),
            _ if is_among(name, SPREADING) => self.value(&result_of(name)),
            _ => return None,
        };
        Some(self.over(items, &parameters(block), Taking::Parts, &block.body, span))
    }

    /// `source.each { … }`, which gives a hash's keys and values.
    fn each(&mut self, source: &Term, block: &Block, span: TextRange) -> Statement {
        let variables = parameters(block);
        match variables.as_slice() {
            [only] if only.takes == Takes::One => {
                let head = |this: &mut Self| {
                    this.head_and_body(&variables, Taking::Whole, &block.body, span)
                };
                if is_lazy(source) {
                    return self.for_each(source, span, head);
                }
                let items = through(hidden::each_one, self.value(source));
                self.over(items, &variables, Taking::Whole, &block.body, span)
            }
            _ => {
                let items = through(hidden::each_several, self.value(source));
                self.over(items, &variables, Taking::Parts, &block.body, span)
            }
        }
    }

    /// `each_kv`, which reads each value only when its turn comes.
    fn each_entry(&mut self, source: &Term, block: &Block, span: TextRange) -> Option<Statement> {
        let Some(variables @ [key, value]) = block.params.as_deref() else { return None };
        let whole = self.value(source);
        let mentions =
            |name| block.body.iter().any(|term| term.any(&mut |part| part.as_name() == Some(name)));
        let is_hidden = |name| variables.iter().any(|variable| variable.name == name);
        if !source.as_name().is_some_and(|name| mentions(name) && !is_hidden(name)) {
            let entries = through(hidden::entries, whole);
            return Some(self.over(entries, variables, Taking::Parts, &block.body, span));
        }
        let mut name = String::new();
        let body = self.turn(|this| {
            name = this.declare_variable(&key.name);
            let element = nodes::index(whole.clone(), nodes::name(&name, key.span), value.span);
            let mut body =
                vec![nodes::bind(&this.declare_variable(&value.name), element, value.span)];
            body.extend(this.statements(&block.body, Want::Nothing));
            body
        });
        let keys = nodes::method("keys", vec![whole], source.span);
        Some(statement(StatementKind::For(name, Box::new(Loop::Each(keys)), body), span))
    }

    fn over(
        &mut self,
        items: Node,
        variables: &[Variable],
        taking: Taking,
        body: &[Term],
        span: TextRange,
    ) -> Statement {
        let (name, body) = self.head_and_body(variables, taking, body, span);
        statement(StatementKind::For(name, Box::new(Loop::Each(items)), body), span)
    }

    /// The name of each item, and what runs for it.
    fn head_and_body(
        &mut self,
        variables: &[Variable],
        taking: Taking,
        body: &[Term],
        span: TextRange,
    ) -> (String, Vec<Statement>) {
        let mut name = String::new();
        let body = self.turn(|this| {
            let mut out = Vec::new();
            match variables {
                [only] if taking == Taking::Whole || only.takes == Takes::Array => {
                    name = this.declare_variable(&only.name);
                }
                _ => {
                    name = this.fresh("item");
                    let names: Vec<_> = variables
                        .iter()
                        .map(|variable| this.declare(&variable.name, Role::Variable))
                        .collect();
                    let parts = vec![nodes::spread(nodes::name(&name, span))];
                    this.unpack(variables, &names, parts, span, &mut out);
                }
            }
            out.extend(this.statements(body, Want::Nothing));
            out
        });
        (name, body)
    }
}

/// The variables of a block that gets `_` if it names none.
pub(super) fn parameters(block: &Block) -> Vec<Variable> {
    match &block.params {
        Some(params) if !params.is_empty() => params.clone(),
        _ => vec![Variable::plain(TOPIC, block.span)],
    }
}
