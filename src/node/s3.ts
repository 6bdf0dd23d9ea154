import { readFileSync } from "node:fs";
import { homedir } from "node:os";
import { join } from "node:path";
import { attempt } from "../base/attempt.js";
import { refuse } from "../errors.js";
import type { S3Settings } from "../io/io.js";
import { decodeText } from "../io/text.js";

type AwsProfile = Map<string, string>;

/** Credential sources that run a program or call a service. None is supported. */
const INDIRECT_KEYS = ["role_arn", "credential_process", "sso_session", "sso_start_url"];

/**
 * What the AWS variables and profile files say. With no credentials there, requests are anonymous. The AWS SDK is not
 * used, because it goes on to probe the network for instance metadata.
 */
export async function readS3Settings(env: NodeJS.ProcessEnv = process.env): Promise<S3Settings> {
  const named = env.AWS_PROFILE || env.AWS_DEFAULT_PROFILE;
  const name = named || "default";
  const config = readIni(env.AWS_CONFIG_FILE || join(homedir(), ".aws", "config"));
  const secrets = readIni(env.AWS_SHARED_CREDENTIALS_FILE || join(homedir(), ".aws", "credentials"));
  const sections = [
    name === "default" ? config.get(name) : undefined,
    config.get(`profile ${name}`),
    secrets.get(name),
  ];
  if (named && !sections.some(Boolean)) {
    const hint = "Correct or unset AWS_PROFILE.";
    refuse(`The AWS profile ${name} is in neither the AWS config nor the credentials file.`, hint);
  }
  const profile: AwsProfile = new Map(sections.flatMap((section) => [...(section ?? [])]));
  const services = config.get(`services ${profile.get("services")}`);
  const endpoint =
    env.AWS_ENDPOINT_URL_S3 ||
    env.AWS_ENDPOINT_URL ||
    gdalEndpoint(env) ||
    services?.get("s3.endpoint_url") ||
    profile.get("s3.endpoint_url") ||
    profile.get("endpoint_url");
  return {
    region: env.AWS_REGION || env.AWS_DEFAULT_REGION || profile.get("region") || "us-east-1",
    endpoint,
    requesterPays: env.AWS_REQUEST_PAYER === "requester",
    credentials: /^(yes|true|on|1)$/i.test(env.AWS_NO_SIGN_REQUEST ?? "")
      ? undefined
      : readCredentials(env, profile, name),
  };
}

function gdalEndpoint({ AWS_S3_ENDPOINT: host, AWS_HTTPS: secure = "" }: NodeJS.ProcessEnv): string | undefined {
  return !host || host.includes("://") ? host : `${/^(no|false|off|0)$/i.test(secure) ? "http" : "https"}://${host}`;
}

function readCredentials(env: NodeJS.ProcessEnv, profile: AwsProfile, name: string): S3Settings["credentials"] {
  const fromEnv = env.AWS_ACCESS_KEY_ID || env.AWS_SECRET_ACCESS_KEY;
  const value = (key: string) => (fromEnv ? env[key.toUpperCase()] : profile.get(key)) || undefined;
  const accessKeyId = value("aws_access_key_id");
  const secretAccessKey = value("aws_secret_access_key");
  if (accessKeyId && secretAccessKey) return { accessKeyId, secretAccessKey, sessionToken: value("aws_session_token") };
  if (accessKeyId || secretAccessKey) {
    const where = fromEnv ? "The environment" : `The AWS profile ${name}`;
    refuse(`${where} has only one of AWS_ACCESS_KEY_ID and AWS_SECRET_ACCESS_KEY.`, "Set both, or neither.");
  }
  const indirect = INDIRECT_KEYS.find((key) => profile.has(key));
  if (!indirect) return undefined;
  refuse(
    `The AWS profile ${name} gets its keys through ${indirect}, which is not supported.`,
    'Run eval "$(aws configure export-credentials --format env)", or set AWS_NO_SIGN_REQUEST=YES for a public bucket.',
  );
}

function readIni(path: string): Map<string, AwsProfile> {
  return attempt(() => parseIni(decodeText(readFileSync(path)))) ?? new Map();
}

/** AWS's dialect, which INI libraries flatten: an indented key under `s3 =` is kept as `s3.key`. */
function parseIni(text: string): Map<string, AwsProfile> {
  const sections = new Map<string, AwsProfile>();
  let section: AwsProfile | undefined;
  let parent: string | undefined;
  for (const raw of text.split(/\r\n|\r|\n/)) {
    const line = raw.replace(/(^|\s)[#;].*/, "").trim();
    const equals = line.indexOf("=");
    if (line.startsWith("[") && line.endsWith("]")) {
      const title = line.slice(1, -1).trim().replace(/\s+/g, " ");
      section = sections.get(title) ?? new Map();
      sections.set(title, section);
      parent = undefined;
    } else if (equals > 0) {
      const key = line.slice(0, equals).trim().toLowerCase();
      const value = line.slice(equals + 1).trim();
      const nested = parent !== undefined && /^\s/.test(raw);
      if (value) section?.set(nested ? `${parent}.${key}` : key, value);
      if (!nested) parent = value ? undefined : key;
    }
  }
  return sections;
}
