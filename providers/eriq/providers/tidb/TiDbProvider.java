package eriq.providers.tidb;

import com.google.auto.service.AutoService;
import eriq.db.ErrorKind;
import eriq.db.Provider;
import eriq.providers.mysql.MySqlFamily;
import eriq.variant.Storage;
import java.sql.SQLException;
import java.util.List;
import java.util.Optional;
import java.util.Set;

/** TiDB. What it lacks of MySQL is found by probing. */
@AutoService(Provider.class)
public class TiDbProvider extends MySqlFamily {
    /** Rows and indexes that do not match, and a failed assertion. */
    private static final Set<Integer> INTERNAL = Set.of(8003, 8133, 8138, 8139, 8140, 8141);

    private static final int UNKNOWN_ERROR = 1105;

    @Override
    public String name() {
        return "tidb";
    }

    @Override
    public String title() {
        return "TiDB";
    }

    @Override
    protected int defaultPort() {
        return 4000;
    }

    @Override
    public Storage storage() {
        return super.storage();
    }

    @Override
    protected Optional<List<String>> switchVariables() {
        return Optional.of(List.of(
                "tidb_opt_insubq_to_join_and_agg",
                "tidb_enable_index_merge",
                "tidb_enable_vectorized_expression",
                "tidb_enable_pipelined_window_function",
                "tidb_enable_outer_join_reorder",
                "tidb_enable_null_aware_anti_join"));
    }

    /** A panic that the server caught has the code of any unknown error. */
    @Override
    public ErrorKind classify(SQLException error) {
        return INTERNAL.contains(error.getErrorCode())
                        || (error.getErrorCode() == UNKNOWN_ERROR
                                && String.valueOf(error.getMessage()).contains("runtime error"))
                ? ErrorKind.INTERNAL
                : super.classify(error);
    }

    /** TiDB parses ALGORITHM but ignores it. */
    @Override
    protected boolean hasViewAlgorithms() {
        return false;
    }
}
