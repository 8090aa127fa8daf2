/** Node's own fetch ignores the variables by which a runner behind a proxy says so. */
export async function fetchThroughProxy(): Promise<typeof fetch> {
  const { https_proxy, HTTPS_PROXY, http_proxy, HTTP_PROXY } = process.env;
  const proxies = {
    httpsProxy: asUrl(https_proxy || HTTPS_PROXY),
    httpProxy: asUrl(http_proxy || HTTP_PROXY),
  };
  if (!proxies.httpsProxy && !proxies.httpProxy) return fetch;
  const { default: undici } = await import('undici');
  // It reads no_proxy by itself.
  const dispatcher = new undici.EnvHttpProxyAgent(proxies);
  const proxied = (url: string, options: object): unknown =>
    undici.fetch(url, { ...options, dispatcher });
  return proxied as typeof fetch;
}

/** The runner takes a bare `host:port` too. */
function asUrl(proxy = ''): string {
  return proxy === '' || proxy.includes('://') ? proxy : `http://${proxy}`;
}
