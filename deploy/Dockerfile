# From the repository's root: docker build -f deploy/Dockerfile -t doorway .
FROM ubuntu:24.04 AS build
RUN apt-get update && apt-get install -y --no-install-recommends ca-certificates dotnet-sdk-10.0
COPY . /src
RUN dotnet publish /src/client -c Release -o /app

FROM ubuntu:24.04
RUN apt-get update && apt-get install -y --no-install-recommends aspnetcore-runtime-10.0 curl && rm -rf /var/lib/apt/lists/*
COPY --from=build /app /app
RUN install -d -o 1654 -g 1654 /results
ENV DOORWAY_CACHE=/tmp/doorway
# With these, a silo needs only Doorway__Redis. It listens on IPv4 and IPv6, and advertises the container's own address.
ENV Doorway__Listen=* Doorway__Port=11111 Doorway__GatewayPort=30000 Doorway__Urls=http://*:8080
WORKDIR /tmp
USER 1654:1654
EXPOSE 8080 11111 30000
ENTRYPOINT ["dotnet", "/app/doorway.dll"]
CMD ["silo"]
