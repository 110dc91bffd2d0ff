package eriq.sql;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.function.UnaryOperator;

/** A node of the immutable syntax tree. Every walk is built on {@link #map}, so none can skip a kind of node. */
public sealed interface Node permits Expr, Query, From {
    /** This node with each direct child replaced by a node of the same kind. */
    Node map(UnaryOperator<Node> change);

    /** The commonest nodes answer by themselves, since {@link #map} builds a copy. */
    default List<Node> children() {
        List<Node> children = new ArrayList<>();
        map(child -> {
            children.add(child);
            return child;
        });
        return children;
    }

    /** This node and all below it, parents first. */
    default List<Node> descendants() {
        List<Node> nodes = new ArrayList<>(List.of(this));
        for (int i = 0; i < nodes.size(); i++) {
            nodes.addAll(nodes.get(i).children());
        }
        return nodes;
    }

    default <T> List<T> all(Class<T> kind) {
        List<T> found = new ArrayList<>();
        for (Node node : descendants()) {
            if (kind.isInstance(node)) {
                found.add(kind.cast(node));
            }
        }
        return Collections.unmodifiableList(found);
    }

    /** Applies the change to every node, children first. */
    default Node rewrite(UnaryOperator<Node> change) {
        return change.apply(map(child -> child.rewrite(change)));
    }

    default String sql() {
        return Printer.print(this);
    }
}
