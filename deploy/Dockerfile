# From the repository's root: docker build --file deploy/Dockerfile --tag orleanspso .

FROM mcr.microsoft.com/dotnet/sdk:10.0 AS build
WORKDIR /source
COPY . .
RUN dotnet publish src/OrleansPso.Cli --configuration Release --output /app -p:RunAnalyzers=false -p:UseAppHost=false

FROM mcr.microsoft.com/dotnet/aspnet:10.0

# The programs that your objectives start, as in --build-arg PACKAGES="python3 ngspice".
ARG PACKAGES=python3
RUN apt-get update \
    && apt-get install --yes --no-install-recommends $PACKAGES \
    && rm -rf /var/lib/apt/lists/* \
    && install --directory --owner 1654 --group 1654 --mode 700 /var/lib/pso
COPY --from=build /app /app

# The base image's user "app". Kubernetes can tell only from a number that it is not root.
USER 1654
WORKDIR /var/lib/pso
EXPOSE 8080 11111 30000

# The base image has no curl.
HEALTHCHECK --interval=15s --timeout=10s --start-period=2m --retries=4 \
    CMD ["bash", "-c", "exec 3<>/dev/tcp/127.0.0.1/8080 && printf 'GET /healthz HTTP/1.0\\r\\n\\r\\n' >&3 && read -r _ status _ <&3 && [ \"$status\" = 200 ]"]

ENTRYPOINT ["dotnet", "/app/pso.dll"]
CMD ["silo", "--store", "/var/lib/pso", "--http", "http://0.0.0.0:8080"]
