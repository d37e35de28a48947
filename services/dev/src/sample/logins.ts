export const sampleLogins = {
  user: 'juniper',
  administrator: 'moderator',
  password: 'thistlewick',
};

export function describeLogins(): string {
  const { user, administrator, password } = sampleLogins;
  return `Sample logins: ${user} (a user) and ${administrator} (an administrator), both with the password ${password}`;
}
