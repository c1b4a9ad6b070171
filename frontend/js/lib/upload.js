/** Sending files with progress, which fetch cannot report. */

import { ApiError, csrfToken, UNREACHABLE } from "./api.js";

const TOO_LARGE = "The file is larger than this site accepts. Cut it into parts, or save it as MP3.";

/**
 * POST a form, and resolve to the JSON answer. It fails as `request` does.
 * @param {string} url @param {FormData} body
 * @param {{onProgress?: (share: number) => void, signal?: AbortSignal}} [options]
 * @returns {Promise<any>}
 */
export function upload(url, body, { onProgress, signal } = {}) {
  return new Promise((resolve, reject) => {
    signal?.throwIfAborted();
    const sender = new XMLHttpRequest();
    sender.open("POST", url);
    sender.setRequestHeader("X-CSRFToken", csrfToken());
    sender.responseType = "json";
    sender.upload.onprogress = ({ loaded, total }) => total && onProgress?.(loaded / total);
    sender.onerror = () => reject(new ApiError(UNREACHABLE, 0));
    sender.onabort = () => reject(new DOMException("The upload was cancelled.", "AbortError"));
    sender.onload = () => {
      const { status, response } = sender;
      if (status < 300) return resolve(response);
      const fallback = status === 413 ? TOO_LARGE : `The server answered ${status}. Try again.`;
      reject(new ApiError(response?.message ?? fallback, status));
    };
    signal?.addEventListener("abort", () => sender.abort());
    sender.send(body);
  });
}

/**
 * Refuse a file before it is sent: a server may hang up on one that is too large, without saying why.
 * @param {Blob} file @param {number} mostBytes
 */
export function checkSize(file, mostBytes) {
  if (file.size <= mostBytes) return;
  const sizes = `${(file.size / 1e6).toFixed(1)} MB, over the limit of ${mostBytes / 1e6} MB`;
  throw new ApiError(`The file is ${sizes}. Cut it into parts, or save it as MP3.`, 413);
}
