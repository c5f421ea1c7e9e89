//! All that the checker holds, by how long it lasts.

use std::{
    collections::BTreeSet,
    hash::{BuildHasher, Hash},
    panic::Location,
    rc::Rc,
};

use requote_ir::{
    AssumptionId, ClosureId, Expr, ExprKind, Form, FunctionId, Notation, Program, Stmt, Type,
    VarId, build, facts::Facts,
};
use requote_syntax::{Diagnostic, Severity, TextRange};
use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};

use super::scope::{Address, Moment, Scope};
use crate::{
    Definition, Languages, Reader, Reading, Rules, Statement, Surroundings, snippet, table::Table,
};

pub(crate) struct Checker {
    pub(super) reader: &'static Reader,
    table: &'static Table,
    /// Those that the target has natively.
    pub(super) notations: &'static [&'static Notation],
    pub(super) input: Input,
    pub(crate) surroundings: Option<Rc<Surroundings>>,
    pub(super) stage: Stage,
    /// Only the last passes have them.
    pub(super) facts: Option<Rc<Facts>>,
    no_facts: Rc<Facts>,
    pub(super) claims: Claims,
    pub(super) sharing: Sharing,
    /// How many more expressions all passes together may check.
    pub(super) fuel: usize,
    pub(super) program: Program,
    pub(super) known: Known,
    pub(super) pass: Pass,
    pub(super) frame: Frame,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Input {
    Expression,
    /// One literal of a file, whose free names are as likely lists as texts.
    Literal,
    Program,
}

/// What is made of a value whose type is not known yet.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Stage {
    /// An operation on it waits for a later pass.
    Inferring,
    /// It takes the type that a use leaves no doubt about.
    Guessing,
    /// What is indexed by a number is a list, before anything else takes it for a text.
    Indexing,
    /// It takes the likeliest type.
    Assuming,
    /// What no use decides is a text.
    Defaulting,
}

/// What a second name for a shared list or map becomes.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Sharing {
    Copies,
    /// A name for the same place. Tried when the run shows that copies print something else.
    Places,
}

/// What becomes of an expression's value.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Usage {
    Value,
    Dropped,
    /// It is about to be changed in place.
    Place,
}

/// An operator or call as it is written, without its arguments.
#[derive(Clone, Copy)]
pub(super) struct Call<'a> {
    pub(super) form: Form,
    pub(super) name: &'a str,
    pub(super) span: TextRange,
    pub(super) usage: Usage,
}

/// What rows have claimed of the program's run. This outlives the types that depend on it.
#[derive(Default)]
pub(super) struct Claims {
    pub(super) ids: FxHashMap<(TextRange, &'static Location<'static>, u64), AssumptionId>,
    pub(super) states: Vec<ClaimState>,
    /// Whether the run broke off at a fault, whose warning says more than any other would.
    pub(super) is_cut_short: bool,
}

#[derive(Clone, Copy, Default)]
pub(super) struct ClaimState {
    /// Code that was built on it means nothing where it fails.
    pub(super) is_vital: bool,
    /// Where the run cannot tell, it is given up rather than flagged.
    pub(super) needs_proof: bool,
    pub(super) is_given_up: bool,
    pub(super) is_proven: bool,
    pub(super) has_failed: bool,
}

/// Names one binding, closure or definition, the same in every pass.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct Key {
    function: Option<FunctionId>,
    span: TextRange,
    name: u64,
    /// Inlining checks the same code more than once.
    repeat: u32,
}

/// What passes have learned. It only ever grows.
#[derive(Default)]
pub(super) struct Known {
    pub(super) var_ids: FxHashMap<Key, VarId>,
    pub(super) vars: Vec<VarState>,
    pub(super) instance_ids: FxHashMap<Key, Vec<FunctionId>>,
    pub(super) instances: Vec<Instance>,
    /// Definitions that some other code calls.
    pub(super) called: FxHashSet<Key>,
    pub(super) closure_ids: FxHashMap<Key, ClosureId>,
    pub(super) closures: FxHashMap<ClosureId, ClosureSource>,
    /// Closures that change a parameter, that return early, and that call themselves.
    pub(super) copying: FxHashSet<Address>,
    pub(super) returning: FxHashSet<Address>,
    pub(super) recursive: FxHashSet<Address>,
    /// What the program throws, if it also catches.
    pub(super) thrown: Option<Type>,
    /// Said once while a type was learned, and so not again in a later pass.
    pub(super) remarks: Vec<(Option<FunctionId>, Diagnostic)>,
    /// The first record with each set of fields.
    pub(super) field_orders: FxHashMap<BTreeSet<&'static str>, &'static [requote_ir::Field]>,
    pub(super) has_reordered_fields: bool,
}

#[derive(Clone)]
pub(super) struct VarState {
    pub(super) owner: Option<FunctionId>,
    /// The type that it needs beyond that of its first value.
    pub(super) learned: Type,
    /// For a name that only stands for a value within one expression, that value.
    pub(super) stands_for: Option<Expr>,
    /// The length of the list literal that it starts as.
    pub(super) first_length: Option<usize>,
    /// The literal that it starts as, if that is the answer to a question about a type.
    pub(super) type_test: Option<Expr>,
    pub(super) is_made_up: bool,
    pub(super) is_captured: bool,
    pub(super) is_assigned: bool,
    pub(super) is_changed_in_place: bool,
}

/// A definition for one set of argument types.
pub(super) struct Instance {
    pub(super) given: Vec<Type>,
    pub(super) returns: Type,
    pub(super) is_result_used: bool,
    /// Nothing calls it, so the types of its parameters are guessed.
    pub(super) is_root: bool,
    pub(super) is_helper: bool,
}

#[derive(Clone)]
pub(super) struct ClosureSource {
    pub(super) definition: Rc<Definition>,
    pub(super) frame: Frame,
    /// Whether it only stands for the function of its name.
    pub(super) is_function: bool,
}

#[derive(Default)]
pub(super) struct Pass {
    pub(super) has_learned: bool,
    pub(super) has_unknowns: bool,
    /// Whether a rule of the language ran.
    pub(super) has_asked: bool,
    /// Whether anything would be checked differently with facts.
    pub(super) wants_facts: bool,
    pub(super) diagnostics: Vec<Diagnostic>,
    /// Each use of something that the host must supply.
    pub(super) carried: Vec<(Form, String, TextRange)>,
    pub(super) statements: Vec<TextRange>,
    /// Comments from inside an expression, which go above its statement.
    pub(super) loose_comments: Vec<Stmt>,
    pub(super) definitions: Vec<Defined>,
    pub(super) visits: FxHashMap<FunctionId, Visit>,
    /// Variables that a value of another type has replaced with new ones.
    pub(super) replaced: FxHashSet<VarId>,
    /// The places of values that depend on nothing but a type.
    pub(super) type_tests: FxHashSet<TextRange>,
    /// How many conditions they have decided.
    pub(super) decided: usize,
    /// The first statement of each branch that such a value has ruled out.
    pub(super) skipped: Vec<TextRange>,
    /// Made-up variables that have taken a name of the source.
    pub(super) renamed: FxHashSet<VarId>,
    /// The first place at which a shared container gets a second name.
    pub(super) second_name: Option<TextRange>,
    pub(super) changes_containers: bool,
    pub(super) depth: usize,
    /// The closures of the source whose bodies are being checked, the outermost first.
    pub(super) open_closures: Vec<Address>,
    repeats: FxHashMap<Key, u32>,
    moment: Moment,
}

pub(super) struct Defined {
    pub(super) definition: Rc<Definition>,
    pub(super) frame: Frame,
    pub(super) key: Key,
    /// `None` until a hoisted definition is reached.
    pub(super) moment: Option<Moment>,
    pub(super) is_visited: bool,
}

#[derive(Default)]
pub(super) struct Visit {
    /// Whether code has been built on what is known of the function so far.
    pub(super) is_relied_on: bool,
    pub(super) has_result: bool,
    /// Each outer variable that it uses, with its parameter.
    pub(super) captures: Vec<(VarId, VarId)>,
}

/// Where the code at hand stands.
#[derive(Clone, Default)]
pub(super) struct Frame {
    pub(super) scope: Scope,
    pub(super) function: Option<FunctionId>,
    pub(super) exit: Exit,
    pub(super) innermost_loop: Option<Rc<LoopState>>,
    pub(super) snippet: Option<SnippetSite>,
}

/// What a `return` ends.
#[derive(Clone, Copy, Default)]
pub(super) enum Exit {
    #[default]
    Program,
    Function(FunctionId),
    Closure(ClosureId),
    Inlined(Address),
}

pub(super) struct LoopState {
    /// What runs after each turn, and the names that it sees.
    pub(super) step: Option<(Vec<Statement>, Scope)>,
    pub(super) result: Option<VarId>,
}

/// The source code that a snippet stands for.
#[derive(Clone)]
pub(super) struct SnippetSite {
    pub(super) span: TextRange,
    pub(super) scope: Scope,
}

pub(super) fn hash(value: impl Hash) -> u64 {
    FxBuildHasher.hash_one(value)
}

impl Key {
    /// Of a snippet, which is the same wherever it is used.
    pub(super) fn of_helper(address: Address) -> Self {
        Self { function: None, span: TextRange::default(), name: hash(address), repeat: u32::MAX }
    }
}

impl Checker {
    pub(crate) fn new(Languages { reader, table, notations }: Languages, input: Input) -> Self {
        Self {
            reader,
            table,
            notations,
            input,
            surroundings: None,
            stage: Stage::Inferring,
            facts: None,
            no_facts: Rc::default(),
            claims: Claims::default(),
            sharing: Sharing::Copies,
            fuel: 0,
            program: Program::default(),
            known: Known::default(),
            pass: Pass::default(),
            frame: Frame::default(),
        }
    }

    pub(super) fn is_program(&self) -> bool {
        self.input == Input::Program
    }

    pub(super) fn rules(&self) -> Rules {
        if self.frame.snippet.is_some() { snippet::RULES } else { self.reader.rules }
    }

    pub(super) fn table(&self) -> &'static Table {
        if self.frame.snippet.is_some() { snippet::table() } else { self.table }
    }

    /// The place in the source of code at `span`, which may be a snippet's.
    pub(super) fn place_of(&self, span: TextRange) -> TextRange {
        self.frame.snippet.as_ref().map_or(span, |site| site.span)
    }

    pub(super) fn key(&mut self, name: &str, span: TextRange) -> Key {
        let key = Key { function: self.frame.function, span, name: hash(name), repeat: 0 };
        let repeats = self.pass.repeats.entry(key).or_default();
        *repeats += 1;
        Key { repeat: *repeats, ..key }
    }

    /// A key that is the same each time that it is asked for.
    pub(super) fn fixed_key(&self, name: impl Hash) -> Key {
        Key {
            function: self.frame.function,
            span: TextRange::default(),
            name: hash(name),
            repeat: 0,
        }
    }

    pub(super) fn now(&mut self) -> Moment {
        self.pass.moment += 1;
        self.pass.moment
    }

    pub(super) fn within<T>(&mut self, frame: Frame, check: impl FnOnce(&mut Self) -> T) -> T {
        let outer = std::mem::replace(&mut self.frame, frame);
        let result = check(self);
        self.frame = outer;
        result
    }

    /// Runs `check` by the rules of the language that is being read, even inside a snippet.
    pub(super) fn as_source<T>(&mut self, check: impl FnOnce(&mut Self) -> T) -> T {
        let Some(site) = &self.frame.snippet else { return check(self) };
        let frame = Frame { scope: site.scope.clone(), snippet: None, ..self.frame.clone() };
        self.within(frame, check)
    }

    pub(crate) fn say(&mut self, severity: Severity, span: TextRange, message: impl Into<String>) {
        self.pass.diagnostics.push(Diagnostic::new(severity, span, message));
    }

    pub(super) fn warn(&mut self, span: TextRange, message: impl Into<String>) {
        self.say(Severity::Warning, span, message);
    }

    pub(crate) fn refuse(&mut self, span: TextRange, message: impl Into<String>) -> Expr {
        self.say(Severity::Error, span, message);
        build::refused(span)
    }

    /// Stands for code that has to wait for a type.
    pub(super) fn pending(&mut self, args: Vec<Expr>) -> Expr {
        self.pass.has_unknowns = true;
        Expr::new(ExprKind::Foreign(Form::Function, String::new(), args), Type::Unknown)
    }

    /// Whether this pass has facts. Asking makes sure that a later one will.
    pub(crate) fn has_facts(&mut self) -> bool {
        self.pass.wants_facts = true;
        self.facts.is_some()
    }

    /// Runs one of the language's own rules.
    pub(crate) fn ask(
        &mut self,
        span: TextRange,
        rule: impl FnOnce(&mut Reading<'_>) -> Expr,
    ) -> Expr {
        self.ask_for(Usage::Value, span, rule)
    }

    pub(super) fn ask_for(
        &mut self,
        usage: Usage,
        span: TextRange,
        rule: impl FnOnce(&mut Reading<'_>) -> Expr,
    ) -> Expr {
        self.pass.has_asked = true;
        let facts = Rc::clone(self.facts.as_ref().unwrap_or(&self.no_facts));
        let before = self.pass.diagnostics.len();
        let expr = rule(&mut Reading {
            facts: &facts,
            span,
            is_program: self.is_program(),
            wants_place: usage == Usage::Place,
            checker: self,
        });
        self.pass.wants_facts |= facts.take_was_asked();
        let refuses = |said: &Diagnostic| said.severity == Severity::Error && said.range == span;
        if self.pass.diagnostics[before..].iter().any(refuses) {
            build::refused(span)
        } else {
            expr
        }
    }

    /// The result of `check`, or `None` with nothing said if it has none or is refused.
    pub(super) fn attempt(
        &mut self,
        check: impl FnOnce(&mut Self) -> Option<Expr>,
    ) -> Option<Expr> {
        let mark = self.mark();
        let result = check(self).filter(|expr| !expr.is_invalid());
        if result.is_none() {
            self.unsay(mark);
        }
        result
    }

    pub(super) fn mark(&self) -> [usize; 2] {
        [self.pass.diagnostics.len(), self.pass.carried.len()]
    }

    /// Takes back what was said since `mark`, about code that is not kept.
    pub(super) fn unsay(&mut self, [diagnostics, carried]: [usize; 2]) {
        self.pass.diagnostics.truncate(diagnostics);
        self.pass.carried.truncate(carried);
    }
}
