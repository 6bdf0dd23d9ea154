// Apart from the other settings, which load the AWS SDK.

export const asksForUnsigned = (env: NodeJS.ProcessEnv): boolean =>
  /^(yes|true|on|1)$/i.test(env.AWS_NO_SIGN_REQUEST ?? "");
