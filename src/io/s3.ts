import { InferError } from "../errors.js";
import { redact } from "./href.js";
import type { S3Settings } from "./io.js";

/** Signing keys last a day, and cost four HMACs each. */
const signingKeys = new Map<string, ArrayBuffer>();

function splitS3(href: string): [bucket: string, key: string] {
  const [, bucket, key = ""] = /^s3:\/\/(\w[\w.-]*)(?:\/(.*))?$/is.exec(href) ?? [];
  // A URL would resolve the dots, and so reach another bucket than the one that was allowed.
  if (!bucket || /(^|\/)\.\.?(\/|$)/.test(key)) {
    throw new InferError("option", `${redact(href)} is not a valid S3 address; expected s3://bucket/key.`);
  }
  return [bucket, key];
}

/** Unlike `encodeURIComponent`, this does not throw on broken Unicode. */
function encodeKey(key: string): string {
  return String(new URLSearchParams({ "": key }))
    .slice(1)
    .replaceAll("+", "%20")
    .replaceAll("%2F", "/");
}

/** The key is taken as written, as the AWS command line takes it. */
export function s3Url(href: string, { endpoint, region }: S3Settings): URL {
  const [bucket, key] = splitS3(href);
  const domain = `s3.${region}.amazonaws.com${region.startsWith("cn-") ? ".cn" : ""}`;
  // Amazon's certificate covers only a bucket that is one plain label.
  const ownHost = !endpoint && /^[a-z\d-]+$/.test(bucket);
  const root = ownHost
    ? `https://${bucket}.${domain}`
    : `${endpoint?.replace(/\/$/, "") ?? `https://${domain}`}/${bucket}`;
  const url = `${root}/${encodeKey(key)}`;
  if (/^https?:\/\//i.test(url) && URL.canParse(url)) return new URL(url);
  throw new InferError("option", `The S3 endpoint is ${redact(endpoint ?? domain)}; expected an http or https URL.`, {
    hint: "Check AWS_ENDPOINT_URL and AWS_REGION.",
  });
}

export async function signS3(url: URL, settings: S3Settings): Promise<Record<string, string>> {
  const { credentials, region, requesterPays } = settings;
  if (!credentials) return {};
  // `Headers` would quote a bad value in its error.
  if (/[^!-~]/.test(`${region}${credentials.accessKeyId}${credentials.sessionToken}`)) {
    throw new InferError("option", "The AWS region, key ID or session token has a space or a stray character in it.", {
      hint: "Check the AWS variables and profile.",
    });
  }
  const { AwsV4Signer } = await import("aws4fetch");
  const headers: Record<string, string> = requesterPays ? { "x-amz-request-payer": "requester" } : {};
  const signer = new AwsV4Signer({ ...credentials, url: url.href, headers, region, service: "s3", cache: signingKeys });
  return Object.fromEntries((await signer.sign()).headers);
}
