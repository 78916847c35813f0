def test_a_lease_has_one_holder_until_it_is_released(catalogue):
    first, second = (catalogue.store.lease("job", 60) for _ in "12")
    assert first.try_take()
    assert not second.try_take()
    first.release()
    assert second.try_take()


def test_a_lapsed_lease_goes_to_the_next_and_its_old_holder_cannot_touch_it(catalogue):
    dead, next_, third = (catalogue.store.lease("job", seconds) for seconds in (-1, 60, 60))
    assert dead.try_take()
    assert next_.try_take()
    assert not dead.renew()
    dead.release()
    assert not third.try_take()
