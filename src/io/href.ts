// Written by hand because node:path is not in browsers, and `URL` would percent-encode local paths and S3 keys.
import { InferError } from "../errors.js";

const REMOTE = /^(https?|s3|gs):\/\//i;
const ANY_URL = /^[a-z][a-z\d+.-]+:\/\//i;
const WEB = /^https?:\/\//i;
const DRIVE = /^[a-z]:[\\/]/i;

/** Query parameters that are known to hold no secret. Every other value is hidden. */
const PLAIN_PARAMETERS = /^(download|raw|dl|f|format|v|version|revision|x|y|z|limit|page|collections|bbox|datetime)$/i;

/** Ends what messages call an input that is in memory, and is not a named file. */
export const IN_MEMORY = " (in memory)";

export function isRemote(href: string): boolean {
  return REMOTE.test(href);
}

/** Whether it has a scheme, supported or not. */
export function isUrl(href: string): boolean {
  return ANY_URL.test(href);
}

export function isWebUrl(href: string): boolean {
  return WEB.test(href);
}

export function isS3(href: string): boolean {
  return /^s3:\/\//i.test(href);
}

/** Whether it is on Hugging Face itself, over TLS. */
export function isHubLink(href: string): boolean {
  return /^https:\/\/(huggingface|hf)\.co\//i.test(href);
}

export function parseUrl(href: string): URL {
  try {
    return new URL(href);
  } catch {
    throw new InferError("option", `${redact(href)} is not a valid URL.`);
  }
}

/** Resolves `link` against the file at `base`. A base that is a folder ends in a slash. */
export function resolveHref(link: string, base: string): string {
  const fileUrl = /^file:/i.test(link);
  if (isRemote(base) && (fileUrl || DRIVE.test(link) || link.startsWith("\\\\"))) throw localLinkError(link, base);
  if (fileUrl) return fileUrlToPath(link);
  if (isUrl(link)) return link;
  if (WEB.test(base)) return resolveUrl(link, base);
  if (!isRemote(base)) return joinPath(link, base);
  const [bucket] = /^\w+:\/\/[^/]*/.exec(base) as RegExpExecArray;
  return bucket + joinPath(link, base.slice(bucket.length) || "/");
}

function resolveUrl(link: string, base: string): string {
  const url = URL.canParse(link, base) ? new URL(link, base).href : "";
  // A tile template keeps its braces.
  if (isRemote(url)) return url.replace(/%7B(-?\w+)%7D/g, "{$1}");
  // `URL` drops white space, which can reveal a scheme.
  if (url.startsWith("file:")) throw localLinkError(link, base);
  throw new InferError(
    "item",
    `${redact(base)} has the link ${redact(link).slice(0, 200)}; expected a URL or a relative path.`,
  );
}

function localLinkError(link: string, base: string): InferError {
  return new InferError("forbidden", `${redact(base)} links to the local file ${link}, which a remote file may not.`, {
    hint: "Give the link as a URL, or relative to the file that holds it.",
  });
}

function fileUrlToPath(url: string): string {
  const path = percentDecode(url.replace(/^file:(\/\/(localhost)?(?=\/)|\/\/(?=\.))?/i, ""));
  return DRIVE.test(path.slice(1)) ? path.slice(1) : path;
}

function joinPath(link: string, base: string): string {
  if (DRIVE.test(link) || link.startsWith("\\\\")) return link;
  const windows = DRIVE.test(base) || base.startsWith("\\\\");
  const separator = windows ? /[\\/]/ : /\//;
  const absolute = link.startsWith("/");
  const parts = absolute ? [""] : base.split(separator).slice(0, -1);
  const rooted = windows || parts[0] === "" ? 1 : 0;
  // Items written on Windows have backslashes in their relative links.
  for (const part of link.split(/[\\/]/)) {
    if (part === ".." && parts.length > rooted) parts.pop();
    else if (part !== "" && part !== "." && part !== "..") parts.push(part);
  }
  return parts.join(windows ? "\\" : "/");
}

/** Text with malformed escapes is returned unchanged. */
export function percentDecode(text: string): string {
  try {
    return decodeURIComponent(text);
  } catch {
    return text;
  }
}

/** Only web URLs have a query: `?` and `#` are ordinary characters in a path or an S3 key. */
function splitQuery(href: string): [path: string, query: string] {
  const at = WEB.test(href) ? href.search(/[?#]/) : -1;
  return at < 0 ? [href, ""] : [href.slice(0, at), href.slice(at)];
}

/** The last segment of a path or URL. */
export function baseName(href: string): string {
  // Fast path: this is called several times for every file in a folder.
  const plain = href.slice(href.lastIndexOf("/") + 1);
  if (href[0] === "/" && plain && !plain.includes("\\")) return plain;
  const segments = splitQuery(href)[0].split(/[\\/]/);
  const last = segments.findLastIndex(Boolean);
  if (!WEB.test(href)) return segments[last] ?? "";
  // With no path the name is the host, which may follow a password.
  return last === 2 ? segments[last].slice(segments[last].lastIndexOf("@") + 1) : percentDecode(segments[last]);
}

/** The href without its password and the values in its query, for messages and files. */
export function redact(href: string): string {
  if (!isUrl(href) && !href.startsWith("//")) return href;
  const [, address, query] = /^([^?#]*)(?:\?([^#]*))?/.exec(href) as RegExpExecArray;
  const shown = address.replace(/\/\/[^/]*@/, "//");
  return query ? `${shown}?${query.split("&").map(redactParameter).join("&")}` : shown;
}

function redactParameter(parameter: string): string {
  const equals = parameter.indexOf("=");
  if (equals < 0 || parameter[equals + 1] === "=" || equals === parameter.length - 1) return "***";
  const name = parameter.slice(0, equals);
  return PLAIN_PARAMETERS.test(name) ? parameter : `${name}=***`;
}

/** The href of a sidecar: the suffix goes before the query. */
export function withSuffix(href: string, suffix: string): string {
  const [path, query] = splitQuery(href);
  return path + suffix + query;
}

/** The href of a sidecar that has another extension in place of the file's own. */
export function withExtension(href: string, extension: string): string {
  const [path, query] = splitQuery(href);
  return `${path.replace(/\.[^./\\]*$/, "")}.${extension}${query}`;
}

const TOKEN =
  /((?:[?&]|\\u0026)[\w-]{0,40}(?:token|sig|signature|credential|key|keyid|secret|auth|password)=)[^&"'\s\\]+/gi;

/** A document with the tokens and passwords in its links hidden. Unlike `redact`, it leaves other parameters working. */
export function maskTokens(text: string): string {
  return text.replace(TOKEN, "$1***").replace(/(https?:\/\/)[^/\s"'@]{1,2000}@/gi, "$1");
}

/** A web URL's port, also where it is the default and so left out. */
export const getPort = ({ port, protocol }: URL): string => port || (protocol === "https:" ? "443" : "80");
