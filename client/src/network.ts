// VS Code applies its network settings to extensions, but not to the processes that they start.

export interface HttpSettings {
  get<T>(name: string): T | undefined;
}

/** The variables by which the server learns of the `http` settings. */
export function networkEnvironment(http: HttpSettings): Record<string, string> {
  const proxy = http.get<string>('proxySupport') === 'off' ? undefined : http.get<string>('proxy')?.trim();
  const exempt = http.get<string[]>('noProxy');
  return {
    ...(proxy && { HTTPS_PROXY: proxy }),
    ...(exempt?.length && { NO_PROXY: exempt.join(',') }),
    ...(http.get<boolean>('systemCertificates') === false && { FSH_SYSTEM_CERTIFICATES: '0' }),
  };
}
