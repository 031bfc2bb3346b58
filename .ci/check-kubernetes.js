// Holds each manifest against the schema of its kind. This finds wrong types and missing fields, but not unknown keys.
import { readdirSync, readFileSync } from "node:fs";
import { parseAllDocuments } from "yaml";

for (const file of readdirSync("deploy/kubernetes")) {
  for (const document of parseAllDocuments(readFileSync(`deploy/kubernetes/${file}`, "utf8"))) {
    const manifest = document.toJS();
    const models = await import(`kubernetes-models/${manifest.apiVersion}/${manifest.kind}`);
    new models[manifest.kind](manifest).validate();
    console.log(`${file}: ${manifest.kind} ${manifest.metadata.name} is valid`);
  }
}
