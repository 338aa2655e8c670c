// Checks requests and replies against GitHub's own description of its REST API.
import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { Ajv } from "ajv";
import addFormats from "ajv-formats";

const file = createRequire(import.meta.url).resolve("@octokit/openapi/generated/api.github.com.json");
const description = JSON.parse(readFileSync(file, "utf8"));

/** Follows a reference, if it is one. */
function resolved(node) {
  return node?.$ref
    ? node.$ref
        .split("/")
        .slice(1)
        .reduce((parent, key) => parent[key], description)
    : node;
}

/** OpenAPI 3.0 as JSON Schema, with the references replaced by what they name. */
function jsonSchema(node) {
  if (Array.isArray(node)) return node.map(jsonSchema);
  if (typeof node !== "object" || node === null) return node;
  if (typeof node.$ref === "string") return jsonSchema(resolved(node));
  const { nullable, example: _, ...rest } = node;
  const schema = Object.fromEntries(Object.entries(rest).map(([key, value]) => [key, jsonSchema(value)]));
  return nullable === true ? { anyOf: [schema, { type: "null" }] } : schema;
}

const options = { strict: false, logger: false, validateSchema: false, code: { optimize: false } } as const;
const exact = addFormats(new Ajv(options));
const fromText = addFormats(new Ajv({ ...options, coerceTypes: true }));
const validators = new Map();

function validate(ajv: Ajv, schema, value: unknown, what: string): void {
  if (!validators.has(schema)) validators.set(schema, ajv.compile(jsonSchema(schema)));
  const validator = validators.get(schema);
  if (!validator(value)) throw new Error(`${what}: ${ajv.errorsText(validator.errors)}`);
}

const routes = Object.keys(description.paths)
  .sort((a, b) => a.split("{").length - b.split("{").length)
  .map((template) => ({ template, pattern: new RegExp(`^${template.replace(/\{[^}]+\}/g, "([^/]+)")}$`) }));

export interface Operation {
  id: string;
  parameters: Record<string, string>;
  checkReply(status: number, body: unknown): void;
}

/** Throws if GitHub would not understand the request. */
export function checkRequest(method: string, pathname: string, query: URLSearchParams, body: unknown): Operation {
  const route = routes.find(
    ({ template, pattern }) => pattern.test(pathname) && description.paths[template][method.toLowerCase()],
  );
  if (!route) throw new Error(`GitHub has no ${method} ${pathname}`);
  const operation = description.paths[route.template][method.toLowerCase()];
  const id = operation.operationId;
  const values = route.pattern.exec(pathname)?.slice(1) ?? [];
  const inPath = [...route.template.matchAll(/\{([^}]+)\}/g)].map(([, name], index) => [
    name,
    decodeURIComponent(values[index]),
  ]);
  const parameters = Object.fromEntries([...inPath, ...query]);
  for (const [name, value] of Object.entries(parameters)) {
    const parameter = operation.parameters?.map(resolved).find((candidate) => candidate.name === name);
    if (!parameter) throw new Error(`${id} has no parameter ${name}`);
    validate(fromText, parameter.schema, value, `${id}: ${name}`);
  }
  const bodySchema = operation.requestBody?.content["application/json"].schema;
  if (bodySchema) validate(exact, bodySchema, body, `request of ${id}`);
  const unknown = Object.keys(body ?? {}).filter((key) => !bodySchema?.properties[key]);
  if (unknown.length > 0) throw new Error(`${id} takes no ${unknown}`);
  return {
    id,
    parameters,
    checkReply(status, reply) {
      // Any request can be refused or meet an outage, though few operations say so.
      const response =
        resolved(operation.responses[status]) ??
        (status >= 400 ? description.components.responses.forbidden : undefined);
      if (!response) throw new Error(`${id} never answers ${status}`);
      const schema = response.content?.["application/json"]?.schema;
      if (schema) validate(exact, schema, reply, `reply of ${id}`);
    },
  };
}

/** The least value that a named schema accepts, for the fields that no test cares about. */
export function least(name: string) {
  function of(reference) {
    const schema = resolved(reference);
    if (schema.nullable) return null;
    if (schema.enum) return schema.enum[0];
    if (schema.type === "object")
      return Object.fromEntries((schema.required ?? []).map((key) => [key, of(schema.properties[key])]));
    if (schema.type === "string")
      return schema.format === "date-time"
        ? "2026-01-01T00:00:00Z"
        : schema.format?.startsWith("uri")
          ? "https://example.com/"
          : "";
    return { array: [], boolean: false, integer: 1, number: 1 }[schema.type];
  }
  return of(description.components.schemas[name]);
}
