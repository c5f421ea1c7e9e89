//! Named functions. A call takes the first of one name whose types and guards accept it.

use std::rc::Rc;

use requote_ir::{Form, Type};
use requote_syntax::TextRange;

use super::{
    loops::parameters,
    nodes::{self, statement},
    operators::method_for,
    plural::method_key,
    state::{Count, Desugarer, FrameKind, Role, Want},
};
use crate::{
    Definition, Junction, Node, ParameterKind, Statement, StatementKind,
    sidef::{
        builtins::hidden,
        term::{Block, Function, Kind, Takes, Term, Variable},
    },
};

const OVERLOADED: &str = "functions of one name are told apart by what is known of the arguments";

impl Desugarer<'_> {
    /// The function at `at` among `terms`. All of its name, which are at `namesakes`, are read with
    /// the last of them.
    pub(super) fn definitions(
        &mut self,
        terms: &[Term],
        at: usize,
        namesakes: &[usize],
        out: &mut Vec<Statement>,
    ) {
        let Kind::Function(function) = &terms[at].kind else { return };
        let Some(name) = &function.name else { return };
        let (is_first, is_last) = (namesakes.first() == Some(&at), namesakes.last() == Some(&at));
        if !is_first && !is_last {
            return;
        }
        let namesake = |at: &usize| match &terms[*at].kind {
            Kind::Function(other) => Some((**other).clone()),
            _ => None,
        };
        let all: Vec<_> = namesakes.iter().filter_map(namesake).collect();
        let key = if function.is_method { method_key(name) } else { name.clone() };
        if is_first {
            self.declare_function(&key, &all, out);
        }
        if !is_last {
            return;
        }
        let Some((surface, role)) = self.find(&key).map(|own| (own.name.clone(), own.role)) else {
            return;
        };
        let want = match role {
            Role::Function(count) if all.iter().any(|it| !it.returns.is_empty()) => count.want(),
            _ => self.want_of(name, role),
        };
        let is_flexible = |function: &Function| {
            function.params.iter().any(|param| param.takes != Takes::One || param.default.is_some())
        };
        let is_guarded =
            |function: &Function| function.params.iter().any(|param| self.is_guarded(param));
        let mut arities: Vec<_> = all.iter().map(|function| function.params.len()).collect();
        arities.sort_unstable();
        arities.dedup();
        let mut groups: Vec<Vec<&Function>> = Vec::new();
        if all.iter().any(is_flexible) && (all.iter().any(is_guarded) || arities.len() > 1) {
            groups.push(all.iter().collect());
        } else {
            for arity in arities {
                let same: Vec<_> =
                    all.iter().filter(|function| function.params.len() == arity).collect();
                match same.iter().copied().any(is_guarded) {
                    true => groups.push(same),
                    false => groups.extend(same.into_iter().map(|function| vec![function])),
                }
            }
        }
        for group in &groups {
            let mut definition = match group.as_slice() {
                [only] => self.function(only, &surface, role, want),
                _ => self.dispatcher(group, &surface, role, want),
            };
            let is_overloaded = groups
                .iter()
                .filter(|other| other[0].params.len() == group[0].params.len())
                .count()
                > 1;
            for (at, (param, variable)) in
                definition.params.iter_mut().zip(&group[0].params).enumerate()
            {
                let is_receiver = function.is_method && at == 0;
                if let Some(class) = variable.types.first().filter(|_| is_overloaded || is_receiver)
                {
                    param.ty = self.type_of(class);
                }
                if is_receiver {
                    param.kind = ParameterKind::Receiver;
                }
            }
            let span = definition.span;
            if is_overloaded || name == "MAIN" {
                let warning =
                    if is_overloaded { OVERLOADED } else { "Sidef calls `MAIN` by itself" };
                definition.body.insert(0, nodes::discard(nodes::nil(span).doubted(warning)));
            }
            if group.iter().any(|function| function.is_cached) {
                definition = self.cached(definition, out);
            }
            out.push(statement(StatementKind::Function(Rc::new(definition)), terms[at].span));
        }
    }

    fn declare_function(&mut self, key: &str, all: &[Function], out: &mut Vec<Statement>) {
        let Function { name: Some(name), is_method, span, .. } = &all[0] else { return };
        if !is_method && matches!(self.role(key), Some(Role::Function(_))) {
            let warning =
                "in Sidef this adds to the outer function of its name, and does not hide it";
            out.push(nodes::discard(nodes::nil(*span).doubted(warning)));
        }
        // A function that ends in a call of itself gives what it gives elsewhere.
        let pending = Role::Function(Count::Never);
        let (depth, surface) = match is_method {
            true => (0, method_for(name)),
            false => (self.scopes.len() - 1, self.declare(key, pending)),
        };
        self.bind(depth, key, &surface, pending);
        self.scopes.push(Default::default());
        self.bind(self.scopes.len() - 1, "__FUNC__", &surface, pending);
        let count = all
            .iter()
            .fold(Count::Never, |all, function| all.or(self.count_of_results(&function.body)));
        self.scopes.pop();
        let count = if count == Count::Never { Count::Exactly(1) } else { count };
        self.bind(depth, key, &surface, Role::Function(count));
    }

    /// What the callers of the function `name` take of it.
    fn want_of(&self, name: &str, role: Role) -> Want {
        let all = if let Role::Function(count) = role { count.want() } else { Want::One };
        let name = name.rsplit("::").next().unwrap_or(name);
        match self.known() {
            _ if name == "init" => Want::Nothing,
            Some(known) if known.valued.contains(name) => all,
            Some(known) if known.called.contains(name) => Want::Nothing,
            Some(_) if all == Want::One => Want::Plain,
            _ => all,
        }
    }

    fn is_guarded(&self, param: &Variable) -> bool {
        param.guard.is_some()
            || param.types.iter().any(|name| self.role(name) == Some(Role::Subset))
    }

    /// One function that tries each of `candidates` in turn.
    fn dispatcher(
        &mut self,
        candidates: &[&Function],
        surface: &str,
        role: Role,
        want: Want,
    ) -> Definition {
        let last = candidates[candidates.len() - 1];
        let is_fixed = |function: &&Function| {
            function.params.len() == last.params.len()
                && function
                    .params
                    .iter()
                    .all(|param| param.takes == Takes::One && param.default.is_none())
        };
        let (is_fixed, span) = (candidates.iter().all(is_fixed), candidates[0].span);
        let tests_types = candidates.iter().any(|function| {
            function.params.iter().zip(&last.params).any(|(one, other)| one.types != other.types)
        });
        let mut shared = Vec::new();
        for param in
            &last.params[..if is_fixed { last.params.len() } else { usize::from(last.is_method) }]
        {
            let stem = self.variable_name(&param.name);
            shared.push(Variable::plain(&self.fresh(&stem), span));
        }
        if !is_fixed {
            shared.push(Variable {
                takes: Takes::Array,
                ..Variable::plain(&self.fresh("args"), span)
            });
        }
        self.framed(FrameKind::Function(last.name.clone(), want), |this| {
            this.routine(surface, &shared, span, |this| {
                this.bind(this.scopes.len() - 1, "__FUNC__", surface, role);
                let attempt = |candidate: &&Function| {
                    let body =
                        this.scoped(|this| this.candidate(candidate, &shared, tests_types, want));
                    nodes::discard(nodes::block(body, candidate.span))
                };
                let mut body: Vec<_> = candidates.iter().map(attempt).collect();
                let message = nodes::text("no function of this name accepts these arguments", span);
                body.push(statement(StatementKind::Throw(message), span));
                body
            })
        })
    }

    /// Returns the result of `function` if it accepts the arguments, which are in `shared`.
    fn candidate(
        &mut self,
        function: &Function,
        shared: &[Variable],
        tests_types: bool,
        want: Want,
    ) -> Vec<Statement> {
        let (span, params) = (function.span, &function.params);
        let mut out = Vec::new();
        let mut fits = None;
        let (fixed, rest) = match shared.split_last() {
            Some((rest, fixed)) if rest.takes == Takes::Array => (fixed, Some(rest)),
            _ => (shared, None),
        };
        for (param, given) in params.iter().zip(fixed) {
            self.bind(self.scopes.len() - 1, &param.name, &given.name, Role::Variable);
        }
        if let Some(rest) = rest {
            let own = &params[fixed.len()..];
            if let Some(optional) = own.iter().find(|param| param.default.is_some()) {
                return vec![
                    Node::outside(optional.span, "a default among functions of one name").into(),
                ];
            }
            let needed = own.iter().filter(|param| param.takes == Takes::One).count();
            let args = nodes::name(&rest.name, span);
            let given = nodes::method("len", vec![args.clone()], span);
            let relation = if needed < own.len() { ">=" } else { "==" };
            fits = Some(Node::infix(given, relation, nodes::count(needed, span)));
            let names: Vec<_> =
                own.iter().map(|param| self.declare_variable(&param.name)).collect();
            if !own.is_empty() {
                self.unpack(own, &names, vec![nodes::spread(args)], span, &mut out);
            }
        }
        let given = |at: usize| fixed.get(at).map(|given| given.name.clone());
        let named: Vec<_> = (params.iter().enumerate())
            .map(|(at, param)| Variable {
                name: given(at).unwrap_or(param.name.clone()),
                ..param.clone()
            })
            .collect();
        let guard = self
            .guards(&named, tests_types)
            .into_iter()
            .reduce(|all, one| Node::lazy(all, Junction::And, one));
        if !tests_types {
            out.extend(self.expect_classes(&named));
        }
        let mut body = self.scoped(|this| this.function_body(function, want));
        if want == Want::Nothing {
            body.push(statement(StatementKind::Return(None), span));
        } else {
            body = vec![statement(StatementKind::Return(Some(nodes::block(body, span))), span)];
        }
        match guard {
            Some(guard) => out.push(nodes::branches(guard, body, None, span)),
            None => out.extend(body),
        }
        fits.map_or(out.clone(), |fits| vec![nodes::branches(fits, out, None, span)])
    }

    /// The tests that the values of `params` have to pass.
    pub(super) fn guards(&mut self, params: &[Variable], tests_types: bool) -> Vec<Node> {
        let mut tests = Vec::new();
        for Variable { name, types, guard, span, .. } in params {
            let Some(value) = self.find(name).map(|own| nodes::name(&own.name, *span)) else {
                continue;
            };
            for class in types {
                if tests_types || self.role(class) == Some(Role::Subset) {
                    tests.push(self.membership(value.clone(), class, *span));
                }
            }
            tests.extend(guard.as_ref().map(|guard| match guard.as_block() {
                Some(_) => {
                    nodes::truth(nodes::invoke(vec![self.callback(guard), value], guard.span))
                }
                None => Node::infix(value, "==", self.value(guard)),
            }));
        }
        tests
    }

    fn membership(&mut self, value: Node, class: &str, span: TextRange) -> Node {
        match self.refer(class) {
            Some(subset) if subset.role == Role::Subset => {
                nodes::truth(Node::apply(Form::Function, &subset.name.clone(), vec![value], span))
            }
            _ => nodes::lowered(hidden::is_a, vec![value, nodes::text(class, span)], span),
        }
    }

    /// A subset is a function that says whether a value belongs to it.
    pub(super) fn subset(
        &mut self,
        name: &str,
        parents: &[String],
        test: Option<&Block>,
        span: TextRange,
    ) -> Statement {
        let surface = self.declare(name, Role::Subset);
        let mut variables = test.map_or(vec![Variable::plain("value", span)], parameters);
        variables[0].types = parents.to_vec();
        let definition = self.framed(FrameKind::Block(Want::One), |this| {
            this.routine(&surface, &variables, span, |this| {
                let mut tests = this.guards(&variables, true);
                tests.extend(test.map(|test| {
                    nodes::truth(nodes::block(this.body(&test.body, Want::One), span))
                }));
                let all = tests.into_iter().reduce(|all, one| Node::lazy(all, Junction::And, one));
                vec![all.unwrap_or(nodes::boolean(true, span)).into()]
            })
        });
        statement(StatementKind::Function(Rc::new(definition)), span)
    }

    fn type_of(&self, class: &str) -> Type {
        match class {
            "String" | "Str" => Type::Text,
            "Number" | "Num" => Type::Int,
            "Bool" => Type::Bool,
            "Array" | "Arr" => Type::Unknown.list(),
            "Hash" => Type::Unknown.map(),
            _ => self.record_of(class).unwrap_or(Type::Unknown),
        }
    }
}
