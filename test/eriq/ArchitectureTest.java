package eriq;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.base.DescribedPredicate;
import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.domain.JavaModifier;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;

class ArchitectureTest {
    private static final JavaClasses PRODUCT = new ClassFileImporter()
            .withImportOption(new ImportOption.DoNotIncludeTests())
            .importPackages("eriq");

    /** A forwarder stays in the package in which it was released, whatever it forwards to. */
    private static final JavaClasses LIVING =
            PRODUCT.that(DescribedPredicate.describe("not kept for compatibility", type -> !isKept(type)));

    @Test
    void theCoreKnowsNoOracleAndNoProvider() {
        noClasses()
                .that()
                .resideOutsideOfPackages("eriq.oracles..", "eriq.providers..", "eriq.plugin..")
                .should()
                .dependOnClassesThat()
                .resideInAnyPackage("eriq.oracles..", "eriq.providers..", "eriq.plugin..")
                .check(PRODUCT);
    }

    @Test
    void oraclesAndProvidersDoNotKnowEachOther() {
        noClasses()
                .that()
                .resideInAPackage("eriq.oracles..")
                .should()
                .dependOnClassesThat()
                .resideInAnyPackage("eriq.providers..", "eriq.plugin..")
                .check(PRODUCT);
        noClasses()
                .that()
                .resideInAPackage("eriq.providers..")
                .should()
                .dependOnClassesThat()
                .resideInAnyPackage("eriq.oracles..", "eriq.plugin..")
                .check(PRODUCT);
    }

    @Test
    void packagesFormNoCycle() {
        slices().matching("eriq.(**)").should().beFreeOfCycles().check(LIVING);
        slices().matching("eriq.(*)..").should().beFreeOfCycles().check(LIVING);
    }

    @Test
    void onlyDeprecatedMembersUseWhatIsKeptForCompatibility() {
        assertThat(LIVING.stream()
                        .filter(type -> !type.isAnnotatedWith(Deprecated.class))
                        .flatMap(type -> type.getCodeUnitCallsFromSelf().stream()))
                .filteredOn(call -> isKept(call.getTargetOwner()))
                .allMatch(call -> call.getOrigin().isAnnotatedWith(Deprecated.class));
    }

    @Test
    void theFindingsModelKnowsNeitherItsStoreNorItsRenderers() {
        noClasses()
                .that()
                .resideInAPackage("eriq.report")
                .should()
                .dependOnClassesThat()
                .resideInAnyPackage("eriq.store", "eriq.render", "eriq.rank", "eriq.triage..")
                .check(LIVING);
    }

    @Test
    void aPublicTypeIsReleasedOrInternalOrOffered() throws IOException {
        Set<String> released = Files.readAllLines(Path.of("test", "formats", "public-members.txt")).stream()
                .map(line -> line.substring(0, line.indexOf(':')))
                .collect(Collectors.toSet());
        // These have no public member, so that list lacks them.
        released.addAll(List.of("eriq.sql.From", "eriq.run.FileTriage", "eriq.parse.UnsupportedSqlException"));
        String manual = Files.readString(Path.of("docs", "java.md"));
        assertThat(PRODUCT.stream().filter(ArchitectureTest::isOpenToAll).map(JavaClass::getName))
                .hasSizeGreaterThan(200)
                .filteredOn(name -> !released.contains(name) && !manual.contains("`" + name + "`"))
                .isEmpty();
    }

    private static boolean isOpenToAll(JavaClass type) {
        return type.getModifiers().contains(JavaModifier.PUBLIC)
                && !type.isAnnotatedWith(Internal.class)
                && type.getEnclosingClass().map(ArchitectureTest::isOpenToAll).orElse(true);
    }

    private static boolean isKept(JavaClass type) {
        return Files.exists(
                Path.of("compat", type.getName().replaceFirst("\\$.*", "").replace('.', '/') + ".java"));
    }

    @Test
    void onlyThePluginImportsSqlancer() {
        noClasses()
                .that()
                .resideOutsideOfPackage("eriq.plugin..")
                .should()
                .dependOnClassesThat()
                .resideInAPackage("sqlancer..")
                .check(PRODUCT);
    }

    @Test
    void generationNeedsNoServer() {
        noClasses()
                .that()
                .resideInAnyPackage("eriq.sql", "eriq.parse", "eriq.gen..")
                .should()
                .dependOnClassesThat()
                .resideInAnyPackage("java.sql", "eriq.db")
                .check(PRODUCT);
    }

    @Test
    void theCatalogueOnlyAnnotates() {
        noClasses()
                .that()
                .resideInAnyPackage("eriq.gen..", "eriq.campaign", "eriq.triage..", "eriq.oracles..")
                .should()
                .dependOnClassesThat()
                .resideInAPackage("eriq.catalogue")
                .check(PRODUCT);
    }
}
