# From the root of a checkout, after `mvn package`:
#   docker build -f k8s/Dockerfile -t streamfolio:0.1.0 job/target
# From an unpacked archive, give . in place of job/target.
FROM flink:2.2.1-java17

# Flink loads a file system only from a plugin folder. Presto's S3 cannot finish a file exactly once,
# which a sweep needs.
RUN mkdir -p /opt/flink/plugins/s3-fs-hadoop \
 && cp /opt/flink/opt/flink-s3-fs-hadoop-*.jar /opt/flink/plugins/s3-fs-hadoop/

COPY streamfolio.jar /opt/flink/usrlib/streamfolio.jar

# The image's user `flink`, by number, so that Kubernetes can tell that it is not root.
USER 9999:9999
