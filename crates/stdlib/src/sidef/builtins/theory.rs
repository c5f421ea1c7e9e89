//! Number theory, by the plainest algorithms.

use requote_ir::{
    Comparison::LessOrEqual,
    Expr,
    Form::Method,
    build::{compare, int},
};

use crate::{
    Builtin,
    Param::{self, Int, ListOf},
    Reading,
};

/// A snippet on integers, each of which is at least what is listed for it.
macro_rules! from {
    ($names:literal, [$($least:literal),+], $source:expr) => {
        Builtin::snippet(Method, $names, &[$(Param::AtLeast($least)),+], $source)
    };
}

pub(super) const THEORY: &[Builtin] = &[
    Builtin::snippet(Method, "gcd", &[Int, Int], GCD),
    Builtin::snippet(Method, "lcm", &[Int, Int], LCM),
    Builtin::snippet(Method, "is_coprime", &[Int, Int], r#"|a, b| method("gcd", a, b) == 1"#),
    Builtin::new(Method, "is_prime is_prob_prime", &[Int], |it, args| by_trial(it, IS_PRIME, args)),
    Builtin::snippet(Method, "is_composite", &[Int], r#"|n| n > 1 && !method("is_prime", n)"#),
    Builtin::snippet(
        Method,
        "is_square is_sqr",
        &[Int],
        r#"|n| n >= 0 && method("isqrt", n) ** 2 == n"#,
    ),
    Builtin::snippet(
        Method,
        "primes",
        &[Int],
        r#"|most| range(2, most + 1).filter(|n| method("is_prime", n))"#,
    ),
    Builtin::snippet(
        Method,
        "primes",
        &[Int, Int],
        r#"|least, most| range(least, most + 1).filter(|n| method("is_prime", n))"#,
    ),
    Builtin::snippet(
        Method,
        "prime_count primepi",
        &[Int],
        r#"|most| method("primes", most).len()"#,
    ),
    Builtin::snippet(
        Method,
        "digits",
        &[Int],
        r#"|n| method("digits", n.abs().text().reversed())"#,
    ),
    Builtin::snippet(
        Method,
        "sumdigits digits_sum sum_digits",
        &[Int],
        r#"|n| method("digits", n).sum()"#,
    ),
    Builtin::snippet(
        Method,
        "digits2num from_digits",
        &[ListOf(&Int)],
        "|digits| digits.reversed().fold(0, |n, digit| n * 10 + digit)",
    ),
    Builtin::snippet(
        Method,
        "popcount hammingweight",
        &[Int],
        r#"|n| n.abs().binary().replace("0", "").len()"#,
    ),
    from!("digits", [0, 2], DIGITS),
    from!(
        "sumdigits digits_sum sum_digits",
        [0, 2],
        r#"|n, base| method("digits", n, base).sum()"#
    ),
    from!("flip reverse", [0], "|n| n.text().reversed().parse_int(10)"),
    from!("is_palindrome is_palindromic", [0], "|n| n.text() == n.text().reversed()"),
    from!("bit getbit", [0, 0], "|n, at| (n >> at) & 1"),
    from!("isqrt", [0], ISQRT),
    from!("iroot", [0, 1], IROOT),
    from!("icbrt", [0], r#"|n| method("iroot", n, 3)"#),
    from!("ilog", [1, 2], ILOG),
    from!("ilog2", [1], "|n| n.binary().len() - 1"),
    from!("ilog10", [1], "|n| n.text().len() - 1"),
    from!("valuation", [1, 2], VALUATION),
    from!("factorial fac", [0], "|n| range(2, n + 1).fold(1, |product, k| product * k)"),
    from!("double_factorial dfac", [0], "|n| range(n, 1, -2).fold(1, |product, k| product * k)"),
    from!("binomial nok", [0, 0], BINOMIAL),
    from!("fib fibonacci", [0], FIBONACCI),
    from!("powmod expmod", [0, 0, 1], POWMOD),
    from!("invmod", [0, 2], INVMOD),
    from!("next_prime", [0], NEXT_PRIME),
    from!("prev_prime", [3], PREV_PRIME),
    from!(
        "prime nth_prime",
        [1],
        r#"|rank| range(0, rank).fold(1, |prime, turn| method("next_prime", prime))"#
    ),
    from!("primorial", [0], r#"|n| method("primes", n).fold(1, |product, prime| product * prime)"#),
    Builtin::new(Method, "factor factors", &[Param::AtLeast(1)], |it, args| {
        by_trial(it, FACTORS, args)
    }),
    from!("factor_exp", [1], r#"|n| method("run_length", method("factor", n))"#),
    from!("prime_divisors", [1], r#"|n| method("uniq", method("factor", n))"#),
    from!("lpf", [2], r#"|n| method("factor", n)[0]"#),
    from!("gpf", [2], r#"|n| method("factor", n)[-1]"#),
    from!("omega", [2], r#"|n| method("prime_divisors", n).len()"#),
    from!("bigomega Omega", [1], r#"|n| method("factor", n).len()"#),
    from!("is_semiprime", [1], r#"|n| method("factor", n).len() == 2"#),
    from!(
        "is_squarefree is_square_free",
        [1],
        r#"|n| method("prime_divisors", n).len() == method("bigomega", n)"#
    ),
    from!(
        "moebius mobius mu",
        [1],
        r#"|n| if method("is_squarefree", n) { 1 - method("prime_divisors", n).len() % 2 * 2 } else { 0 }"#
    ),
    from!(
        "euler_phi totient phi",
        [1],
        r#"|n| method("prime_divisors", n).fold(n, |phi, p| phi / p * (p - 1))"#
    ),
    Builtin::new(Method, "divisors", &[Param::AtLeast(1)], |it, args| by_trial(it, DIVISORS, args)),
    from!("proper_divisors", [1], r#"|n| method("divisors", n).slice(0, -1)"#),
    from!("sigma0 tau", [1], r#"|n| method("divisors", n).len()"#),
    from!("sigma", [1], r#"|n| method("divisors", n).sum()"#),
    from!("sigma", [1, 0], r#"|n, power| method("divisors", n).map(|d| d ** power).sum()"#),
];

const GCD: &str = "fn gcd(a, b) {
    while b != 0 { let rest = a % b; a = b; b = rest; }
    a.abs()
}";

const LCM: &str = r#"fn lcm(a, b) {
    if a == 0 || b == 0 { 0 } else { (a / method("gcd", a, b) * b).abs() }
}"#;

/// Trial division takes seconds beyond this.
const LARGEST_TRIED: i64 = 10_i64.pow(14);

/// `helper` on a number. A run that ends within its budget shows that this is quick enough.
fn by_trial(reading: &mut Reading<'_>, helper: &'static str, args: &[Expr]) -> Expr {
    let is_small = compare(args[0].clone(), LessOrEqual, int(LARGEST_TRIED));
    let warning = "this tries each divisor in turn, which may take far longer than Sidef does";
    let number = reading.assume(is_small, args[0].clone(), warning);
    reading.snippet(helper, &[number])
}

const IS_PRIME: &str = "fn is_prime(n) {
    if n < 4 { return n > 1; }
    if n % 2 == 0 { return false; }
    let divisor = 3;
    while divisor <= n / divisor {
        if n % divisor == 0 { return false; }
        divisor += 2;
    }
    true
}";

const NEXT_PRIME: &str = r#"fn next_prime(n) {
    let next = n + 1;
    while !method("is_prime", next) { next += 1; }
    next
}"#;

const PREV_PRIME: &str = r#"fn prev_prime(n) {
    let previous = n - 1;
    while previous > 2 && !method("is_prime", previous) { previous -= 1; }
    previous
}"#;

const FACTORS: &str = "fn prime_factors(n) {
    let factors = [];
    let divisor = 2;
    while divisor <= n / divisor {
        if n % divisor == 0 { factors.push(divisor); n /= divisor; } else { divisor += 1; }
    }
    if n > 1 { factors.push(n); }
    factors
}";

const DIVISORS: &str = "fn divisors(n) {
    let found = [];
    let divisor = 1;
    while divisor <= n / divisor {
        if n % divisor == 0 {
            found.push(divisor);
            if divisor != n / divisor { found.push(n / divisor); }
        }
        divisor += 1;
    }
    found.sorted()
}";

/// The least significant comes first.
const DIGITS: &str = "fn digits(n, base) {
    let found = [n % base];
    while n >= base && base > 1 { n /= base; found.push(n % base); }
    found
}";

const ISQRT: &str = "fn isqrt(n) {
    let root = n.to_float().sqrt().to_int();
    while root > 0 && root > n / root { root -= 1; }
    root
}";

const IROOT: &str = "fn iroot(n, degree) {
    if degree == 1 { return n; }
    let root = (n.to_float() ** (1.0 / degree.to_float())).to_int() + 1;
    while root > 0 && range(0, degree).fold(n, |rest, turn| rest / root) == 0 { root -= 1; }
    root
}";

const ILOG: &str = "fn ilog(n, base) {
    let exponent = 0;
    while n >= base && base > 1 { n /= base; exponent += 1; }
    exponent
}";

const VALUATION: &str = "fn valuation(n, base) {
    let count = 0;
    while n != 0 && base > 1 && n % base == 0 { n /= base; count += 1; }
    count
}";

const BINOMIAL: &str = "fn binomial(n, k) {
    if k > n { return 0; }
    let ways = 1;
    for taken in 0..min(k, n - k) { ways = ways * (n - taken) / (taken + 1); }
    ways
}";

const FIBONACCI: &str = "fn fibonacci(n) {
    let (previous, current) = (1, 0);
    for turn in 0..n { let next = previous + current; previous = current; current = next; }
    current
}";

const POWMOD: &str = "fn powmod(base, exponent, modulus) {
    let result = 1 % modulus;
    let square = base % modulus;
    while exponent > 0 {
        if exponent % 2 == 1 { result = result * square % modulus; }
        square = square * square % modulus;
        exponent /= 2;
    }
    result
}";

/// Where there is no inverse the engine gives NaN, and the last division is a fault.
const INVMOD: &str = "fn invmod(n, modulus) {
    let (rest, next_rest) = (modulus, n % modulus);
    let (inverse, next_inverse) = (0, 1);
    while next_rest != 0 {
        let quotient = rest / next_rest;
        let new_rest = rest - quotient * next_rest;
        let new_inverse = inverse - quotient * next_inverse;
        rest = next_rest;
        inverse = next_inverse;
        next_rest = new_rest;
        next_inverse = new_inverse;
    }
    mod_floor(inverse, if rest == 1 { modulus } else { 0 })
}";
