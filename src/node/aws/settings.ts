import { refuse } from "../../errors.js";
import type { S3Settings } from "../../io/io.js";
import { type AwsProfiles, findCredentials } from "./credentials.js";
import { loadSharedConfigFiles } from "./sdk.js";
import { asksForUnsigned } from "./unsigned.js";

/** What the AWS variables and profile files say. With no credentials there, requests are anonymous. */
export async function readS3Settings(env: NodeJS.ProcessEnv = process.env): Promise<S3Settings> {
  const named = env.AWS_PROFILE || env.AWS_DEFAULT_PROFILE;
  const name = named || "default";
  const profiles = await readProfiles(env);
  if (named && !profiles.has(name)) {
    const hint = "Correct or unset AWS_PROFILE.";
    refuse(`The AWS profile ${name} is in neither the AWS config nor the credentials file.`, hint);
  }
  const profile = profiles.get(name) ?? {};
  const endpoint =
    env.AWS_ENDPOINT_URL_S3 ||
    env.AWS_ENDPOINT_URL ||
    gdalEndpoint(env) ||
    profiles.get(`services.${profile.services}`)?.["s3.endpoint_url"] ||
    profile["s3.endpoint_url"] ||
    profile.endpoint_url;
  const region = env.AWS_REGION || env.AWS_DEFAULT_REGION || profile.region || "us-east-1";
  return {
    region,
    endpoint,
    requesterPays: env.AWS_REQUEST_PAYER === "requester",
    credentials: asksForUnsigned(env) ? undefined : findCredentials({ env, profiles, name, region }),
  };
}

function gdalEndpoint({ AWS_S3_ENDPOINT: host, AWS_HTTPS: secure = "" }: NodeJS.ProcessEnv): string | undefined {
  return !host || host.includes("://") ? host : `${/^(no|false|off|0)$/i.test(secure) ? "http" : "https"}://${host}`;
}

/** Both files' sections, with their keys in lower case, as the AWS command reads them. */
async function readProfiles(env: NodeJS.ProcessEnv): Promise<AwsProfiles> {
  const { configFile, credentialsFile } = await loadSharedConfigFiles({
    configFilepath: env.AWS_CONFIG_FILE || undefined,
    filepath: env.AWS_SHARED_CREDENTIALS_FILE || undefined,
    ignoreCache: true,
  });
  const profiles: AwsProfiles = new Map();
  for (const [name, section] of [configFile, credentialsFile].flatMap((file) => Object.entries(file))) {
    const entries = Object.entries(section).map(([key, value]) => [key.toLowerCase(), value]);
    profiles.set(name, { ...profiles.get(name), ...Object.fromEntries(entries) });
  }
  return profiles;
}
