//! What the parser knows besides its tokens.

use std::{
    cell::{Cell, RefCell},
    rc::Rc,
};

use requote_syntax::TextRange;
use rustc_hash::{FxHashMap, FxHashSet};

use crate::{Cursor, Lexicon, Node, Token, TokenKind};

pub(super) type Parser<'t> = Cursor<'t, Rc<Script>>;

pub(super) const THIS: &str = "this";

pub(super) static LEXICON: Lexicon = Lexicon {
    symbols: &[
        "**=", "<<=", ">>=", "..=", "#{", "::", "=>", "==", "!=", "<=", ">=", "&&", "||", "+=",
        "-=", "*=", "/=", "%=", "&=", "|=", "^=", "**", "<<", ">>", "..", "??", "?.", "?[",
    ],
    is_word: |c| c.is_alphanumeric() || c == '_',
};

const KEYWORDS: &[&str] = &[
    "as", "break", "catch", "const", "continue", "do", "else", "export", "false", "fn", "for",
    "if", "import", "in", "let", "loop", "private", "return", "switch", "throw", "true", "try",
    "until", "while",
];

#[derive(Default)]
pub(super) struct Script {
    /// What an earlier reading of the whole file found.
    pub(super) known: Declared,
    pub(super) found: RefCell<Declared>,
    /// What the code read so far does, in order.
    pub(super) events: RefCell<Vec<Event>>,
    /// The constructs around the token at hand, the innermost last.
    pub(super) enclosing: RefCell<Vec<Enclosing>>,
    pub(super) constants: RefCell<FxHashSet<String>>,
    /// The parameters of the closure that each name was last bound to.
    pub(super) closures: RefCell<FxHashMap<String, Vec<String>>>,
    /// The closures that have a `return`.
    pub(super) returning: RefCell<FxHashSet<TextRange>>,
    /// The first `return` or `exit` that ends the script.
    pub(super) first_exit: Cell<Option<TextRange>>,
}

#[derive(Default, PartialEq)]
pub(super) struct Declared {
    pub(super) functions: FxHashMap<String, Vec<Function>>,
    /// The names after `global::`.
    pub(super) globals: FxHashSet<String>,
    /// The keys under which some map holds a closure, and how that uses `this`.
    pub(super) closure_keys: FxHashMap<String, This>,
}

#[derive(Clone, PartialEq)]
pub(super) struct Function {
    pub(super) params: Vec<String>,
    pub(super) this: This,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum This {
    Unused,
    Read,
    Changed,
}

#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) enum Event {
    Read(String),
    Change(String),
    /// A call that may print or throw.
    Call,
    Return,
    /// A bare `throw` in a `catch`.
    Rethrow,
}

#[derive(PartialEq)]
pub(super) enum Enclosing {
    Function,
    /// With one of its variables.
    For(String),
    Try,
    Catch,
}

impl Declared {
    /// The functions among the tokens of `cursor`, if none of them may use `this`.
    pub(super) fn guessed(cursor: &mut Cursor<'_>) -> Self {
        let mut guess = Self::default();
        while !cursor.at_end() && !cursor.at(THIS) {
            if cursor.bump().is("fn")
                && let Ok(name) = cursor.name()
                && cursor.eat("(")
                && let Ok(params) = cursor.list(")", |cursor| cursor.name().map(str::to_owned))
            {
                let function = Function { params, this: This::Unused };
                guess.functions.entry(name.to_owned()).or_default().push(function);
            }
        }
        let is_whole = cursor.at_end();
        cursor.position = 0;
        if is_whole { guess } else { Self::default() }
    }
}

impl Script {
    pub(super) fn knowing(known: Declared) -> Self {
        Self { known, ..Self::default() }
    }

    pub(super) fn overloads(&self, name: &str) -> &[Function] {
        self.known.functions.get(name).map_or(&[], Vec::as_slice)
    }

    /// How the script's own functions of this name and arity use `this`, if it has any.
    pub(super) fn function(&self, name: &str, arity: usize) -> Option<This> {
        let fitting = self.overloads(name).iter().filter(|own| own.params.len() == arity);
        fitting.map(|own| own.this).max()
    }

    pub(super) fn note(&self, event: Event) {
        self.events.borrow_mut().push(event);
    }

    pub(super) fn note_return(&self, span: TextRange) {
        self.note(Event::Return);
        if !self.enclosing.borrow().contains(&Enclosing::Function) {
            self.first_exit.set(self.first_exit.get().or(Some(span)));
        }
    }

    pub(super) fn note_change(&self, place: &Node) {
        self.events.borrow_mut().extend(place.root_name().map(|name| Event::Change(name.into())));
    }

    pub(super) fn mark(&self) -> usize {
        self.events.borrow().len()
    }

    pub(super) fn since(&self, mark: usize) -> Events {
        Events(self.events.borrow()[mark..].iter().cloned().collect())
    }

    /// Like `since`, for code that does not run where it stands.
    pub(super) fn take_since(&self, mark: usize) -> Events {
        Events(self.events.borrow_mut().drain(mark..).collect())
    }
}

/// What a stretch of code does.
#[derive(Default)]
pub(super) struct Events(pub(super) FxHashSet<Event>);

impl Events {
    pub(super) fn this(&self) -> This {
        match [Event::Change, Event::Read].map(|event| self.0.contains(&event(THIS.to_owned()))) {
            [true, _] => This::Changed,
            [_, true] => This::Read,
            _ => This::Unused,
        }
    }

    /// Whether it matters which of the two runs first.
    pub(super) fn clashes_with(&self, other: &Self) -> bool {
        self.0.iter().any(|event| match event {
            Event::Read(name) => other.0.contains(&Event::Change(name.clone())),
            Event::Change(name) => other.0.contains(&Event::Read(name.clone())),
            Event::Call => other.0.contains(event),
            Event::Return | Event::Rethrow => false,
        })
    }
}

/// Runs `parse` inside `constructs`.
pub(super) fn within<T>(
    parser: &mut Parser<'_>,
    constructs: impl IntoIterator<Item = Enclosing>,
    parse: impl FnOnce(&mut Parser<'_>) -> T,
) -> T {
    let depth = parser.state.enclosing.borrow().len();
    parser.state.enclosing.borrow_mut().extend(constructs);
    let parsed = parse(parser);
    parser.state.enclosing.borrow_mut().truncate(depth);
    parsed
}

pub(super) fn is_name(token: &Token<'_>) -> bool {
    token.kind == TokenKind::Word && !KEYWORDS.contains(&token.text)
}
