# Two images, built from the project's root:
#   docker build -f docker/Dockerfile --target job -t mrcmon-job:1.1.0 .
#   docker build -f docker/Dockerfile --target cli -t mrcmon:1.1.0 .
# Users are numbers, because Kubernetes cannot tell from a name that it is not root.

FROM maven:3.9.11-eclipse-temurin-17 AS build
WORKDIR /src
COPY . .
RUN --mount=type=cache,target=/root/.m2 \
    mvn -B -q -Dquick -Pcluster-jar,archive -DskipTests -DskipITs -pl dist -am verify
RUN mkdir /release && tar -xzf dist/target/mrcmon-1.1.0.tar.gz -C /release --strip-components=1

# Flink, with the job where its application mode looks for one.
FROM flink:2.2.1-scala_2.12-java17 AS job
USER root
# A new Docker volume takes the owner of the folder that it is mounted on.
RUN install -d -o 9999 -g 9999 /var/lib/mrcmon /opt/flink/usrlib
COPY --from=build /release/flink/mrcmon-job.jar /opt/flink/usrlib/mrcmon-job.jar
USER 9999:9999
EXPOSE 9249

# The mrcmon command.
FROM eclipse-temurin:17.0.17_10-jre-jammy AS cli
# The agent reads dm-cache through dmsetup.
RUN apt-get update && apt-get install -y --no-install-recommends dmsetup && rm -rf /var/lib/apt/lists/*
RUN groupadd --gid 10001 mrcmon \
    && useradd --no-log-init --uid 10001 --gid 10001 --home-dir /var/lib/mrcmon mrcmon \
    && install -d -o 10001 -g 10001 /var/lib/mrcmon
COPY --from=build /release/bin /opt/mrcmon/bin
COPY --from=build /release/lib /opt/mrcmon/lib
ENV PATH=/opt/mrcmon/bin:$PATH
# The first run stores parsed classes for the later ones, which cannot write there.
RUN mrcmon --version
USER 10001:10001
WORKDIR /var/lib/mrcmon
EXPOSE 9400
ENTRYPOINT ["/opt/mrcmon/bin/mrcmon"]
CMD ["--help"]
