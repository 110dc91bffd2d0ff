<?xml version="1.0" encoding="UTF-8"?>
<!-- Called by the "plugin" profile of pom.xml. It compiles ERIQ's classes against a SQLancer jar that already exists. -->
<project xmlns:unless="ant:unless">
  <property name="given" location="${sqlancer.jar}"/>
  <property name="work" location="target/plugin"/>
  <property name="services" value="META-INF/services/sqlancer.DatabaseProvider"/>
  <property name="codecs" value="META-INF/services/org.mariadb.jdbc.plugin.Codec"/>
  <property name="result" location="target/sqlancer.jar"/>

  <target name="check">
    <fail message="-Dsqlancer.jar: there is no file ${given}">
      <condition><not><available file="${given}" type="file"/></not></condition>
    </fail>
    <fail message="-Dsqlancer.jar: ${given} is not a SQLancer jar">
      <condition><not><available resource="sqlancer/Main.class" classpath="${given}"/></not></condition>
    </fail>
    <fail message="-Dsqlancer.jar: ${given} already holds ERIQ; name SQLancer's own jar">
      <condition><available resource="eriq/plugin/sqlancer/Launcher.class" classpath="${given}"/></condition>
    </fail>
    <fail message="-Dsqlancer.jar: ${given} is too old. The 2.0.0 release cannot load the plugin; use a build of SQLancer's current source">
      <condition>
        <not>
          <and>
            <available resource="${services}" classpath="${given}"/>
            <available resource="sqlancer/common/oracle/EETOracle.class" classpath="${given}"/>
          </and>
        </not>
      </condition>
    </fail>
  </target>

  <target name="jar">
    <delete dir="${work}"/>
    <mkdir dir="${work}"/>
    <javac srcdir="plugin" sourcepath="" destdir="${work}" classpath="${eriq}${path.separator}${given}" release="17"
           encoding="UTF-8" debug="true" includeantruntime="false">
      <compilerarg line="-Xlint:all,-processing,-path,-classfile -Werror"/>
      <compilerarg unless:set="skipTests" line="-XDcompilePolicy=simple --should-stop=ifError=FLOW -processorpath"/>
      <compilerarg unless:set="skipTests" path="${linters}"/>
      <compilerarg unless:set="skipTests" value="-Xplugin:ErrorProne -Xep:NullAway:ERROR -XepOpt:NullAway:AnnotatedPackages=eriq"/>
      <compilerarg value="-proc:none"/>
    </javac>
    <!-- Of two providers with one name, SQLancer uses the later. -->
    <concat destfile="${work}/${services}" fixlastline="true">
      <zipentry zipfile="${given}" name="${services}"/>
      <file file="plugin/providers.txt"/>
    </concat>
    <!-- The driver's own codecs must stay listed beside ours. -->
    <concat destfile="${work}/${codecs}" fixlastline="true">
      <restrict>
        <archives>
          <zips><restrict><path path="${libraries}"/><type type="file"/></restrict></zips>
        </archives>
        <name name="${codecs}"/>
      </restrict>
      <file file="target/classes/${codecs}"/>
    </concat>
    <!-- SQLancer's drivers lie in a folder beside its jar, which that jar's own manifest names. -->
    <makeurl file="${given}" property="original"/>
    <delete file="${result}"/>
    <jar destfile="${result}" duplicate="preserve">
      <fileset dir="${work}"/>
      <fileset dir="target/classes"/>
      <zipfileset src="${given}" excludes="META-INF/MANIFEST.MF"/>
      <restrict>
        <archives>
          <zips><restrict><path path="${libraries}"/><type type="file"/></restrict></zips>
        </archives>
        <not><name regex="MANIFEST\.MF|INDEX\.LIST|module-info|^META-INF/.*\.(SF|RSA|DSA)$"/></not>
      </restrict>
      <manifest>
        <attribute name="Main-Class" value="eriq.plugin.sqlancer.Launcher"/>
        <attribute name="Class-Path" value="${original}"/>
      </manifest>
    </jar>
  </target>
</project>
