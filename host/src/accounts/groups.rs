//! Groups of users, and the one that strangers get.

use foldback_protocol::{
    Code, Refusal, limits, quoted,
    rights::{Permission, UserGroup, is_same_name},
};

use super::{Accounts, proper_name};

impl Accounts {
    pub fn groups(&self) -> impl Iterator<Item = UserGroup> {
        UserGroup::built_in().into_iter().chain(self.groups.iter().cloned())
    }

    pub fn group(&self, name: &str) -> Result<UserGroup, Refusal> {
        self.groups()
            .find(|group| is_same_name(&group.name, name))
            .ok_or_else(|| Code::NotFound.because(format!("there is no group {}", quoted(name))))
    }

    pub fn set_group(&mut self, name: &str, permissions: &str, narrowed: bool) -> Result<(), Refusal> {
        let given = permissions
            .split([' ', ','])
            .filter(|word| !word.is_empty())
            .map(str::parse)
            .collect::<Result<Vec<Permission>, _>>()?;
        let permissions: Vec<_> = Permission::ALL
            .into_iter()
            .filter(|each| *each == Permission::View || given.contains(each))
            .collect();
        self.anonymous
            .iter()
            .filter(|anonymous| is_same_name(anonymous, name))
            .try_for_each(|_| fit_for_anyone(&permissions))?;
        match self.own_group(name)? {
            Some(index) => {
                (self.groups[index].permissions, self.groups[index].narrowed) = (permissions, narrowed)
            }
            None if self.groups.len() >= limits::USER_GROUPS => {
                return Err(Code::Limit
                    .because(format!("a host has at most {} groups of users", limits::USER_GROUPS)));
            }
            None => self.groups.push(UserGroup { name: proper_name(name)?, permissions, narrowed }),
        }
        Ok(())
    }

    pub fn remove_group(&mut self, name: &str) -> Result<(), Refusal> {
        let (name, index) = (self.group(name)?.name, self.own_group(name)?);
        let member = self.users.iter().find(|user| user.group == name).map(|user| quoted(&user.name));
        if let Some(member) = member.or_else(|| {
            (self.anonymous.as_ref() == Some(&name)).then(|| "anyone who has not signed in".to_owned())
        }) {
            return Err(Code::Invalid.because(format!("{member} is still in the group {}", quoted(&name))));
        }
        index.map(|index| self.groups.remove(index));
        Ok(())
    }

    pub fn set_anonymous(&mut self, group: Option<&str>) -> Result<(), Refusal> {
        let group = group.filter(|name| !name.is_empty()).map(|name| self.group(name)).transpose()?;
        group.iter().try_for_each(|group| fit_for_anyone(&group.permissions))?;
        self.anonymous = group.map(|group| group.name);
        Ok(())
    }

    /// Where a group that may be changed is, if it is there yet.
    fn own_group(&self, name: &str) -> Result<Option<usize>, Refusal> {
        if UserGroup::built_in().iter().any(|group| is_same_name(&group.name, name)) {
            return Err(
                Code::Invalid.because(format!("the group {} is built in; add one of your own", quoted(name)))
            );
        }
        Ok(self.groups.iter().position(|group| is_same_name(&group.name, name)))
    }
}

fn fit_for_anyone(permissions: &[Permission]) -> Result<(), Refusal> {
    if permissions.contains(&Permission::Users) {
        return Err(Code::Invalid.because("those who have not signed in cannot be allowed to manage users"));
    }
    Ok(())
}
