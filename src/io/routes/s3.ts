import { InferError } from "../../errors.js";
import type { Follow, Route } from "../follow.js";
import { isWebUrl, redact } from "../href.js";
import type { Host, IoAccess, S3Settings } from "../io.js";
import { chooseHeaders } from "../request-headers.js";
import { unlessAborted } from "../waiting.js";
import { checkBucket, explainRefusal, parseObject } from "./buckets.js";
import { adviseOnS3 } from "./s3-advice.js";

/** Signing keys last a day, and cost four HMACs each. */
const signingKeys = new Map<string, ArrayBuffer>();

/** For s3:// addresses. */
export function createS3Route(host: Host, access: IoAccess, follow: Follow, signal: AbortSignal | undefined): Route {
  const regions = new Map<string, string>();
  let reading: Promise<S3Settings> | undefined;

  const send: Route = async (href, message) => {
    const object = parseObject(href);
    reading ??= host.s3?.() ?? Promise.resolve({ region: "us-east-1" });
    const defaults = await reading;
    const credentials = access.unsigned ? undefined : defaults.credentials;
    const settings = { ...defaults, credentials, region: regions.get(object.bucket) ?? defaults.region };
    const url = toUrl(object.bucket, object.path, settings);
    checkBucket(object, url, access);
    const secrets = { ...chooseHeaders(url, access), ...(await unlessAborted(sign(url, settings), signal)) };
    const reply = await follow(href, { url, secrets, isStore: true }, message);
    return explainRefusal(reply, (code) => adviseOnS3(reply.response.status, code, settings));
  };

  // A bucket in another region names it, and the request must be addressed and signed again.
  return async (href, message) => {
    const reply = await send(href, message);
    const { status, headers } = reply.response;
    const region = (status === 301 || status === 400) && headers.get("x-amz-bucket-region");
    if (!region || !/^[a-z\d-]+$/.test(region)) return reply;
    reply.discard();
    regions.set(parseObject(href).bucket, region);
    return send(href, message);
  };
}

function toUrl(bucket: string, path: string, { endpoint, region }: S3Settings): URL {
  const domain = `s3.${region}.amazonaws.com${region.startsWith("cn-") ? ".cn" : ""}`;
  // Amazon's certificate covers only a bucket that is one plain label.
  const ownHost = !endpoint && /^[a-z\d-]+$/.test(bucket);
  const root = ownHost
    ? `https://${bucket}.${domain}`
    : `${endpoint?.replace(/\/$/, "") ?? `https://${domain}`}/${bucket}`;
  const url = `${root}/${path}`;
  if (isWebUrl(url) && URL.canParse(url)) return new URL(url);
  throw new InferError("option", `The S3 endpoint is ${redact(endpoint ?? domain)}; expected an http or https URL.`, {
    hint: "Check AWS_ENDPOINT_URL and AWS_REGION.",
  });
}

async function sign(url: URL, { credentials, region, requesterPays }: S3Settings): Promise<Record<string, string>> {
  if (!credentials) return {};
  const { accessKeyId, secretAccessKey, sessionToken } = await credentials.getKeys();
  // `Headers` would quote a bad value in its error.
  if (/[^!-~]/.test(`${region}${accessKeyId}${sessionToken}`)) {
    throw new InferError("option", "The AWS region, key ID or session token has a space or a stray character in it.", {
      hint: "Check the AWS variables and profile.",
    });
  }
  const { AwsV4Signer } = await import("aws4fetch");
  const headers: Record<string, string> = requesterPays ? { "x-amz-request-payer": "requester" } : {};
  const keys = { accessKeyId, secretAccessKey, sessionToken };
  const signer = new AwsV4Signer({ ...keys, url: url.href, headers, region, service: "s3", cache: signingKeys });
  return Object.fromEntries((await signer.sign()).headers);
}
