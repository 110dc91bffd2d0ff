package eriq.parse;

import eriq.sql.Expr;
import eriq.sql.Opaque;
import eriq.sql.Routine;
import eriq.sql.SortKey;
import eriq.sql.Template;
import eriq.text.Lexer;
import eriq.text.Token;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.BooleanSupplier;
import java.util.stream.Stream;

/** Parses expressions by matching the templates of the dialect's routines, longest first. */
final class ExpressionParser {
    private static final int NEGATION = 3;
    private static final int COMPARISON = 4;
    private static final int UNARY = 10;
    private static final Set<String> COMPARATORS = Set.of("=", "<>", "!=", "<", "<=", ">", ">=");

    private static final Map<String, String> SYNONYMS = Map.of("!=", "{0} <> {1}", "MOD", "{0} % {1}");

    private final Cursor cursor;
    private final Vocabulary vocabulary;
    private final QueryParser queries;
    /** Many forms share a beginning; without this, nested calls would be parsed exponentially often. */
    private final Map<List<Integer>, Parsed> seen = new HashMap<>();

    private record Parsed(Expr expression, int end) {}

    ExpressionParser(Cursor cursor, Vocabulary vocabulary, QueryParser queries) {
        this.cursor = cursor;
        this.vocabulary = vocabulary;
        this.queries = queries;
    }

    Expr expression() {
        return expression(0);
    }

    /** An expression that reaches to a comma or to where it {@code ends}; opaque if it is beyond the grammar. */
    Expr item(BooleanSupplier ends) {
        return cursor.orOpaque(
                this::expression, () -> cursor.peek().is(",") || ends.getAsBoolean(), Opaque::expression);
    }

    private List<Expr> items() {
        return cursor.list(() -> item(() -> false));
    }

    private Expr expression(int weakest) {
        List<Integer> key = List.of(cursor.position(), weakest);
        Parsed parsed = seen.get(key);
        if (parsed == null) {
            Expr left = operand();
            for (Optional<Expr> longer = infix(left, weakest); longer.isPresent(); longer = infix(left, weakest)) {
                left = longer.get();
            }
            parsed = new Parsed(left, cursor.position());
            seen.put(key, parsed);
        }
        cursor.moveTo(parsed.end());
        return parsed.expression();
    }

    private static int precedence(Token operator) {
        return switch (operator.upper()) {
            case "OR" -> 0;
            case "XOR" -> 1;
            case "AND" -> 2;
            case "|", "||" -> 5;
            case "&" -> 6;
            case "<<", ">>" -> 7;
            case "+", "-" -> 8;
            case "*", "/", "%", "DIV", "MOD" -> 9;
            case "^", "COLLATE", "->", "->>", "::" -> UNARY;
            default -> COMPARISON;
        };
    }

    private Optional<Expr> infix(Expr left, int weakest) {
        int precedence = precedence(cursor.peek());
        if (precedence < weakest) {
            return Optional.empty();
        }
        if (cursor.accept("COLLATE")) {
            Optional<Routine> listed =
                    vocabulary.routine("{0} COLLATE " + cursor.peek().upper());
            String collation = cursor.name();
            return Optional.of(listed.<Expr>map(routine -> new Expr.Call(routine, left))
                    .orElseGet(() -> UnlistedCalls.collate(left, collation)));
        }
        if (cursor.accept("::")) {
            return Optional.of(postfixCast(left));
        }
        Optional<Routine> synonym =
                Optional.ofNullable(SYNONYMS.get(cursor.peek().upper())).flatMap(vocabulary::routine);
        if (synonym.isPresent() && !cursor.peek(1).is("ANY") && !cursor.peek(1).is("ALL")) {
            cursor.next();
            return Optional.of(new Expr.Call(synonym.get(), left, expression(precedence + 1)));
        }
        if ((cursor.peek().is("+") || cursor.peek().is("-"))
                && cursor.peek(1).is("INTERVAL")
                && vocabulary.lexer() == Lexer.MYSQL) {
            return Optional.of(shifted(left));
        }
        return quantified(List.of(left))
                .or(() -> match(vocabulary.continuingWith(cursor.peek()), Optional.of(left), precedence + 1))
                .or(() -> inList(left));
    }

    /** MySQL's {@code d + INTERVAL n unit} is another spelling of a call. */
    private Expr shifted(Expr date) {
        String function = cursor.next().is("+") ? "DATE_ADD" : "DATE_SUB";
        cursor.next();
        Expr amount = expression();
        return new Expr.Call(
                vocabulary
                        .routine(
                                function + "({0}, INTERVAL {1} " + cursor.next().upper() + ")")
                        .orElseThrow(cursor::unexpected),
                date,
                amount);
    }

    private Expr postfixCast(Expr value) {
        StringBuilder declared = new StringBuilder(cursor.next().text());
        if (cursor.peek().is("(")) {
            declared.append("(" + cursor.enclosed(() -> cursor.textUntil()) + ")");
        }
        while (cursor.accept("[", "]")) {
            declared.append("[]");
        }
        return cast(value, declared.toString());
    }

    private Expr cast(Expr value, String declared) {
        if (declared.contains("{")) {
            throw cursor.unexpected();
        }
        return vocabulary
                .routine("CAST({0} AS " + declared.toUpperCase(Locale.ROOT) + ")")
                .<Expr>map(listed -> new Expr.Call(listed, value))
                .orElseGet(() -> UnlistedCalls.cast(value, vocabulary.type(declared), declared));
    }

    private Optional<Expr> quantified(List<Expr> operands) {
        int words = cursor.peek().is("IN") ? 1 : 2;
        boolean membership =
                cursor.peek(words - 1).is("IN") && (words == 1 || cursor.peek().is("NOT"));
        boolean comparison = COMPARATORS.contains(cursor.peek().text())
                && (cursor.peek(1).is("ANY") || cursor.peek(1).is("ALL"));
        if (!(membership || comparison) || !queries.startsSubquery(words) || startsList(words)) {
            return Optional.empty();
        }
        String operator =
                cursor.next().upper() + (words == 1 ? "" : " " + cursor.next().upper());
        return Optional.of(new Expr.Subquery(operator, operands, cursor.enclosed(queries::query)));
    }

    /** Whether the parentheses hold values, of which the first starts with a subquery: {@code IN ((SELECT 1), 2)}. */
    private boolean startsList(int opening) {
        if (!cursor.peek(opening + 1).is("(")) {
            return false;
        }
        int ahead = opening + 2;
        for (int depth = 1; depth > 0 && !cursor.peek(ahead).is(";"); ahead++) {
            depth += cursor.peek(ahead).is("(") ? 1 : cursor.peek(ahead).is(")") ? -1 : 0;
        }
        return Stream.of(")", "UNION", "INTERSECT", "EXCEPT", "ORDER", "LIMIT").noneMatch(cursor.peek(ahead)::is);
    }

    private Optional<Expr> inList(Expr left) {
        boolean negated = cursor.accept("NOT", "IN");
        if (!negated && !cursor.accept("IN")) {
            return Optional.empty();
        }
        return Optional.of(UnlistedCalls.inList(left, negated, cursor.enclosed(this::items)));
    }

    private Optional<Expr> match(List<Vocabulary.Form> forms, Optional<Expr> left, int operandPrecedence) {
        int start = cursor.position();
        for (Vocabulary.Form form : forms) {
            Optional<Expr> call =
                    cursor.attempt(() -> match(form, left, operandPrecedence)).flatMap(found -> found);
            if (call.isPresent()) {
                return call;
            }
            cursor.moveTo(start);
        }
        return Optional.empty();
    }

    private Optional<Expr> match(Vocabulary.Form form, Optional<Expr> left, int operandPrecedence) {
        Template template = form.routine().template();
        Map<Integer, Expr> arguments = new TreeMap<>();
        left.ifPresent(first -> arguments.put(0, first));
        for (int n = arguments.size(); n < template.holeCount(); n++) {
            if (!cursor.accept(form.pieces().get(n)) || !startsOperand()) {
                return Optional.empty();
            }
            boolean beforeIn = template.piece(n + 1).startsWith(" IN ");
            boolean bounded = template.isDelimited(n) || !template.isOperator();
            Expr argument = expression(beforeIn ? COMPARISON + 1 : bounded ? 0 : operandPrecedence);
            if (!arguments
                    .computeIfAbsent(template.argumentAt(n), absent -> argument)
                    .equals(argument)) {
                return Optional.empty();
            }
        }
        return cursor.accept(form.pieces().get(template.holeCount()))
                ? Optional.of(new Expr.Call(form.routine(), List.copyOf(arguments.values())))
                : Optional.empty();
    }

    private boolean startsOperand() {
        return Stream.of(")", "*", "SELECT", "WITH", "DISTINCT", "WHEN").noneMatch(cursor.peek()::is);
    }

    private Expr operand() {
        Optional<Expr> literal = Literals.read(cursor);
        if (literal.isPresent()) {
            return literal.get();
        }
        if (cursor.accept("EXISTS")) {
            return new Expr.Subquery("EXISTS", List.of(), cursor.enclosed(queries::query));
        }
        if (cursor.accept("NOT", "EXISTS")) {
            return new Expr.Subquery("NOT EXISTS", List.of(), cursor.enclosed(queries::query));
        }
        if (cursor.peek().is("(")
                && (cursor.peek(1).is("SELECT") || cursor.peek(1).is("WITH"))) {
            return new Expr.Subquery("", List.of(), cursor.enclosed(queries::query));
        }
        Expr operand = match(
                        vocabulary.startingWith(cursor.peek()),
                        Optional.empty(),
                        cursor.peek().is("NOT") ? NEGATION : UNARY)
                .orElseGet(this::unlisted);
        return operand instanceof Expr.Call call && cursor.accept("OVER") ? over(call) : operand;
    }

    private Expr unlisted() {
        if (cursor.peek().is("(")) {
            List<Expr> row = cursor.enclosed(this::items);
            return row.size() == 1 ? row.get(0) : quantified(row).orElseThrow(cursor::unexpected);
        }
        if (cursor.accept("CASE")) {
            return choice();
        }
        if (cursor.peek(1).is(".")) {
            String table = cursor.relation();
            cursor.expect(".");
            return new Expr.Column(table, cursor.name());
        }
        Token first = cursor.peek();
        String name = cursor.name();
        if (!cursor.peek().is("(")) {
            return new Expr.Column("", name);
        }
        if (first.is("CAST")) {
            return cursor.enclosed(() -> {
                Expr value = item(() -> cursor.peek().is("AS"));
                cursor.expect("AS");
                return cast(value, cursor.textUntil());
            });
        }
        if (first.kind() != Token.Kind.WORD) {
            throw cursor.unexpected();
        }
        return cursor.enclosed(() -> {
            if (cursor.peek().is(")")) {
                return UnlistedCalls.function(first.upper(), "", List.of(), "", vocabulary.startingWith(first));
            }
            String lead = cursor.accept("DISTINCT") ? "DISTINCT " : "";
            List<Expr> arguments = cursor.list(
                    () -> item(() -> cursor.peek().is("ORDER") || cursor.peek().is("SEPARATOR")));
            String rest = cursor.textUntil();
            if (rest.contains("{")) {
                throw cursor.unexpected();
            }
            return UnlistedCalls.function(
                    first.upper(), lead, arguments, rest.isEmpty() ? "" : " " + rest, vocabulary.startingWith(first));
        });
    }

    /** A CASE with any number of branches. */
    private Expr choice() {
        Optional<Expr> subject = cursor.peek().is("WHEN") ? Optional.empty() : Optional.of(expression());
        List<Expr> branches = new ArrayList<>();
        while (cursor.accept("WHEN")) {
            branches.add(expression());
            cursor.expect("THEN");
            branches.add(expression());
        }
        if (cursor.accept("ELSE")) {
            branches.add(expression());
        }
        cursor.expect("END");
        return UnlistedCalls.choice(subject, branches);
    }

    /** A named window is written out where it is used. */
    private Expr over(Expr.Call call) {
        if (cursor.peek().is("(")) {
            return cursor.enclosed(() -> window(call));
        }
        String name = cursor.next().text();
        int resume = cursor.position();
        while (!((cursor.previous().is("WINDOW") || cursor.previous().is(","))
                && cursor.accept(name, "AS")
                && cursor.peek().is("("))) {
            cursor.next();
        }
        Expr window = cursor.enclosed(() -> window(call));
        cursor.moveTo(resume);
        return window;
    }

    private Expr window(Expr.Call call) {
        List<Expr> partition = cursor.accept("PARTITION", "BY") ? cursor.list(this::expression) : List.of();
        List<SortKey> order = queries.sortKeys();
        return new Expr.Window(call, partition, order, frame());
    }

    private String frame() {
        if (!cursor.atClose() && !cursor.peek().upper().matches("ROWS|RANGE|GROUPS")) {
            throw cursor.unexpected();
        }
        String frame = cursor.textUntil();
        return frame.contains("'") ? frame : frame.toUpperCase(Locale.ROOT);
    }
}
